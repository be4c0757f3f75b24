// The resource limits that Slurm, systemd or a container sets through Linux control groups.
#pragma once

#include <optional>
#include <string>

namespace kerrball {

// Each function returns the minimum over the process's group and its ancestors, in cgroup version 1
// or 2. `process_directory` contains the files `cgroup` and `mountinfo`: see cgroups(7) and
// proc(5).

/// In bytes.
std::optional<double> read_control_group_memory_limit(
    const std::string& process_directory = "/proc/self");
/// In CPUs: the quota divided by its period.
std::optional<double> read_control_group_cpu_limit(
    const std::string& process_directory = "/proc/self");

}  // namespace kerrball
