#include "kerrball/support/memory.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>

#include <fmt/format.h>

#include "kerrball/support/control_group.hpp"
#include "kerrball/support/errors.hpp"

namespace kerrball {

double get_usable_memory() {
  double bytes =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  bytes = std::min(bytes, read_control_group_memory_limit().value_or(bytes));
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit limit{}; getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
      bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
    }
  }
  return bytes;
}

void require_memory(double bytes, std::string_view job) {
  constexpr double min_checked_bytes = 1e6;  // reading the limits costs more than such a job
  if (bytes < min_checked_bytes) return;
  const double usable = get_usable_memory();
  if (bytes > usable) {
    throw BadInput(
        fmt::format("{} requires about {:.1f} GB of memory, but only {:.1f} GB are available", job,
                    bytes / 1e9, usable / 1e9));
  }
}

}  // namespace kerrball
