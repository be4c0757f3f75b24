#include "kerrball/support/control_group.hpp"

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <vector>

#include "kerrball/support/text.hpp"

namespace kerrball {
namespace {

namespace fs = std::filesystem;

/// A mounted cgroup hierarchy.
struct Hierarchy {
  bool is_unified;     ///< version 2
  fs::path top_group;  ///< the group that is mounted at `directory`
  fs::path directory;
};

bool has_controller(std::string_view controllers, std::string_view controller) {
  const auto names = split(controllers, ',');
  return std::find(names.begin(), names.end(), controller) != names.end();
}

/// mountinfo writes a space as \040.
std::string decode_octal_escapes(std::string_view field) {
  std::string text;
  for (std::size_t i = 0; i < field.size(); ++i) {
    const bool is_escape = field[i] == '\\' && i + 3 < field.size();
    text += is_escape
                ? static_cast<char>(std::stoi(std::string(field.substr(i + 1, 3)), nullptr, 8))
                : field[i];
    if (is_escape) i += 3;
  }
  return text;
}

std::vector<Hierarchy> read_hierarchies(const std::string& process_directory,
                                        std::string_view controller) {
  std::vector<Hierarchy> hierarchies;
  std::ifstream mounts(process_directory + "/mountinfo");
  for (std::string line; std::getline(mounts, line);) {
    // id parent device root mount_point options [tags] - type source options
    const auto fields = split(line, ' ');
    const auto dash = std::find(fields.begin(), fields.end(), "-");
    if (dash - fields.begin() < 6 || fields.end() - dash < 4) continue;
    const bool is_unified = dash[1] == "cgroup2";
    if (!is_unified && !(dash[1] == "cgroup" && has_controller(dash[3], controller))) continue;
    hierarchies.push_back(
        {is_unified, decode_octal_escapes(fields[3]), decode_octal_escapes(fields[4])});
  }
  return hierarchies;
}

fs::path read_process_group(const std::string& process_directory, const Hierarchy& hierarchy,
                            std::string_view controller) {
  std::ifstream groups(process_directory + "/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const auto fields = split(line, ':');  // id:controllers:path
    if (fields.size() >= 3 &&
        (hierarchy.is_unified ? fields[1].empty() : has_controller(fields[1], controller))) {
      return line.substr(fields[0].size() + fields[1].size() + 2);
    }
  }
  return hierarchy.top_group;
}

/// The minimum of read_limit(directory, is_unified) over the groups; a result <= 0 means no limit.
std::optional<double> find_min_limit(const std::string& process_directory,
                                     std::string_view controller,
                                     double (*read_limit)(const fs::path&, bool)) {
  std::optional<double> min_limit;
  for (const Hierarchy& hierarchy : read_hierarchies(process_directory, controller)) {
    const auto apply_limit = [&](const fs::path& directory) {
      const double limit = read_limit(directory, hierarchy.is_unified);
      if (limit > 0) min_limit = std::min(limit, min_limit.value_or(limit));
    };
    fs::path directory = hierarchy.directory;
    apply_limit(directory);
    const fs::path group = read_process_group(process_directory, hierarchy, controller);
    for (const auto& part : group.lexically_relative(hierarchy.top_group)) {
      if (part == "..") break;  // the group lies outside this mount
      apply_limit(directory /= part);
    }
  }
  return min_limit;
}

}  // namespace

// An absent file or the value "max" leaves the numbers below at 0.
std::optional<double> read_control_group_memory_limit(const std::string& process_directory) {
  return find_min_limit(
      process_directory, "memory", [](const fs::path& directory, bool is_unified) {
        double bytes = 0;
        std::ifstream(directory / (is_unified ? "memory.max" : "memory.limit_in_bytes")) >> bytes;
        return bytes;
      });
}

std::optional<double> read_control_group_cpu_limit(const std::string& process_directory) {
  return find_min_limit(process_directory, "cpu", [](const fs::path& directory, bool is_unified) {
    double quota = 0, period = 0;
    if (is_unified) {
      std::ifstream(directory / "cpu.max") >> quota >> period;
    } else {
      std::ifstream(directory / "cpu.cfs_quota_us") >> quota;
      std::ifstream(directory / "cpu.cfs_period_us") >> period;
    }
    return period > 0 ? quota / period : 0;
  });
}

}  // namespace kerrball
