// Rejection of jobs that would exceed the memory limit.
#pragma once

#include <string_view>

namespace kerrball {

/// Returns the minimum, in bytes, of the physical memory, the cgroup limit and the rlimits.
double get_usable_memory();

/// Throws BadInput if `bytes` exceeds get_usable_memory(). `job` names the job in the message.
void require_memory(double bytes, std::string_view job);

}  // namespace kerrball
