#include "commands/curve/split.hpp"

#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>
#include <tuple>

#include "commands/curve/report.hpp"
#include "commands/curve/request.hpp"
#include "io/files.hpp"
#include "io/json_writer.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"
#include "records/atlas.hpp"
#include "records/parameters.hpp"

namespace kerrball {
namespace {

std::string make_split_path(const std::string& directory, const ModeLabel& label) {
  return std::filesystem::path(directory) / format_atlas_file_name(label);
}

/// The parameters that produce the file of `label`, with the interval and the digits of
/// `parameters`.
Value make_split_parameters(const Value& parameters, const ModeLabel& label, bool both_branches) {
  CurveRequest request = deserialize_curve_request(parameters);
  request.labels = {{label.s}, {label.l}, {label.m}, {label.n}, label.branch};
  request.both_branches = both_branches;
  return serialize_curve_request(request, {});
}

/// Empty if there is no file.
std::vector<Curve> read_stored_curves(const std::string& path, const Value& parameters,
                                      const ModeLabel& label) {
  if (std::error_code ignored; !std::filesystem::exists(path, ignored)) return {};
  try {
    CurveFile stored = read_curve_file(path);
    Value expected = make_split_parameters(parameters, label, false);
    expected.erase("branch");
    stored.parameters.erase("branch");
    require_same_parameters(stored.parameters, expected, path);
    return std::move(stored.curves);
  } catch (const BadInput& error) {
    throw BadInput(error.what() + std::string("; remove it, or choose another directory"));
  }
}

bool is_superseded_by(const Curve& curve, const Curve& other) {
  if (curve.label() != other.label()) return false;
  return curve.pieces().empty() ||
         (!other.pieces().empty() && other.from() <= curve.from() && curve.to() <= other.to());
}

/// The result does not depend on the order in which shards finish.
std::vector<Curve> merge_curves(std::vector<Curve> merged, const std::vector<Curve>& added) {
  for (const Curve& curve : added) {
    const auto supersedes_curve = [&](const Curve& stored) {
      return is_superseded_by(curve, stored);
    };
    if (std::ranges::any_of(merged, supersedes_curve)) continue;
    std::erase_if(merged, [&](const Curve& stored) { return is_superseded_by(stored, curve); });
    merged.push_back(curve);
  }
  const auto get_sort_key = [](const Curve& curve) {
    return std::tuple(curve.label().branch, curve.label().member,
                      curve.pieces().empty() ? Rational() : curve.from());
  };
  std::ranges::sort(merged, {}, get_sort_key);
  return merged;
}

/// Serialises the read, merge and write of one file across processes.
class SplitFileLock {
 public:
  explicit SplitFileLock(const std::string& file_path)
      : path_(file_path + ".lock"), stream_(open_locked_file(path_, LockPolicy::wait)) {}
  ~SplitFileLock() { unlink(path_.c_str()); }

 private:
  std::string path_;
  Stream stream_;
};

}  // namespace

void validate_split(const std::string& directory, const Value& parameters,
                    const std::vector<ModeLabel>& labels, OptionTable& options) {
  if (std::error_code ignored; !std::filesystem::is_directory(directory, ignored))
    throw BadInput("--split: " + quote(directory) +
                   " is not a directory: expected an existing directory");
  std::set<std::string> paths;
  for (const ModeLabel& label : labels) {
    const std::string path = make_split_path(directory, label);
    if (!paths.insert(path).second) continue;
    options.reserve_output("--split", path);
    run_for_flag("--split", [&] {
      require_writable(path);
      read_stored_curves(path, parameters, label);
    });
  }
}

void write_split(const std::string& directory, const CurveFile& file) {
  std::map<std::string, std::vector<Curve>> curves_by_path;
  for (const Curve& curve : file.curves)
    curves_by_path[make_split_path(directory, curve.label())].push_back(curve);
  for (const auto& [path, added] : curves_by_path) {
    const SplitFileLock lock(path);
    const std::vector<Curve> curves =
        merge_curves(read_stored_curves(path, file.parameters, added[0].label()), added);
    const ModeLabel& label = curves.front().label();
    const bool both_branches = curves.back().label().branch != label.branch;
    const Report report = make_curves_report(
        {make_split_parameters(file.parameters, label, both_branches), file.digits, curves});
    write_file(path, format_json_value(make_document(report)) + "\n");
  }
}

}  // namespace kerrball
