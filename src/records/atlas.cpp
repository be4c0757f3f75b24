#include "records/atlas.hpp"

#include <algorithm>
#include <cstdio>
#include <filesystem>

#include <fmt/format.h>

#include "kerrball/support/paths.hpp"
#include "records/curve_file.hpp"

namespace kerrball {

std::string format_atlas_file_name(const ModeLabel& label) {
  return fmt::format("s{}_l{}_m{}_n{}.json", label.s, label.l, label.m, label.n);
}

std::string get_atlas_directory() { return find_reference_directory() + "/atlas"; }

std::vector<ModeLabel> list_atlas_labels(const std::string& directory) {
  std::vector<ModeLabel> labels;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(directory, ignored)) {
    const std::string file = entry.path().filename();
    ModeLabel label;
    if (std::sscanf(file.c_str(), "s%5d_l%5d_m%5d_n%5d", &label.s, &label.l, &label.m, &label.n) ==
            4 &&
        file == format_atlas_file_name(label))
      labels.push_back(label);
  }
  std::sort(labels.begin(), labels.end());
  return labels;
}

std::optional<Curve> load_atlas_curve(const ModeLabel& label, const std::string& directory) {
  const std::string path = directory + "/" + format_atlas_file_name(label);
  if (std::error_code ignored; !std::filesystem::exists(path, ignored)) return std::nullopt;
  for (const Curve& curve : read_curve_file(path).curves) {
    if (curve.label() == label && !curve.pieces().empty()) return curve;
  }
  return std::nullopt;
}

}  // namespace kerrball
