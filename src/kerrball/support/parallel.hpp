// Parallel loops. Workers exist for one loop only, so each frees FLINT's caches on exit and the
// process may fork between calls, as Python's multiprocessing does. OpenMP's persistent thread pool
// allows neither.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string_view>

namespace kerrball {

/// Receives the current stage and its completed fraction. Called from any thread.
using ProgressCallback = std::function<void(std::string_view stage, double fraction)>;

/// Execution settings. Results do not depend on them.
struct Execution {
  int threads = 0;  ///< 0: the CPU affinity count, limited by the cgroup's CPU quota
  ProgressCallback progress = nullptr;

  int thread_count() const;
  void report_progress(std::string_view stage, double fraction) const;
};

/// The number of CPUs in the affinity mask, limited to `cpu_limit` rounded up.
int count_usable_cpus(std::optional<double> cpu_limit);

/// Runs body(0), ..., body(count - 1), dispatched in order to at most `threads` threads, including
/// the caller's. The first exception stops the loop and is rethrown. A nested loop runs serially.
/// `body` runs in the default floating-point environment. Starting a thread costs some tens of
/// microseconds.
void parallel_for(std::size_t count, int threads, const std::function<void(std::size_t)>& body);

/// As above, and reports the completed fraction as `stage`.
void parallel_for(std::size_t count, const Execution& execution, std::string_view stage,
                  const std::function<void(std::size_t)>& body);

}  // namespace kerrball
