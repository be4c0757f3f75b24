#include "kerrball/support/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <thread>
#include <vector>

#ifdef __linux__
#include <sched.h>
#include <cmath>
#endif

#include <flint/flint.h>

#include "kerrball/support/control_group.hpp"
#include "kerrball/support/float_environment.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball {
namespace {
thread_local bool inside_parallel_loop = false;
}

int count_usable_cpus(std::optional<double> cpu_limit) {
  double count = std::thread::hardware_concurrency();
#ifdef __linux__
  cpu_set_t affinity;
  if (sched_getaffinity(0, sizeof affinity, &affinity) == 0) count = CPU_COUNT(&affinity);
#endif
  return std::max(1, static_cast<int>(std::min(count, std::ceil(cpu_limit.value_or(count)))));
}

int Execution::thread_count() const {
  if (threads > 0) return threads;
  static const std::optional<double> cpu_limit = read_control_group_cpu_limit();
  return count_usable_cpus(cpu_limit);
}

void Execution::report_progress(std::string_view stage, double fraction) const {
  if (!progress) return;
  const FloatEnvironmentGuard float_environment;  // the callback may change the modes
  progress(stage, fraction);
}

void parallel_for(std::size_t count, int threads, const std::function<void(std::size_t)>& body) {
  // A new thread inherits the environment of its creator (C11 7.6), so this covers the workers.
  const FloatEnvironmentGuard float_environment;
  if (inside_parallel_loop || threads <= 1 || count <= 1) {
    for (std::size_t i = 0; i < count; ++i) {
      check_interrupt();
      body(i);
    }
    return;
  }

  std::atomic<std::size_t> next = 0;
  std::atomic<bool> failed = false;
  std::exception_ptr failure;
  const auto run_worker = [&, flag = InterruptScope::current()] {
    const InterruptScope scope(flag);
    inside_parallel_loop = true;
    try {
      for (std::size_t i = next++; i < count && !failed; i = next++) {
        check_interrupt();
        body(i);
      }
    } catch (...) {
      if (!failed.exchange(true)) failure = std::current_exception();
    }
    inside_parallel_loop = false;
  };

  std::vector<std::thread> workers;
  const std::size_t worker_count = std::min(count, static_cast<std::size_t>(threads)) - 1;
  workers.reserve(worker_count);
  for (std::size_t i = 0; i < worker_count; ++i) {
    try {
      workers.emplace_back([&run_worker] {
        run_worker();
        flint_cleanup();
      });
    } catch (const std::exception&) {
      break;  // Thread creation failed: the existing workers share the loop.
    }
  }
  run_worker();
  for (std::thread& worker : workers) worker.join();
  if (failure) std::rethrow_exception(failure);
}

void parallel_for(std::size_t count, const Execution& execution, std::string_view stage,
                  const std::function<void(std::size_t)>& body) {
  std::atomic<std::size_t> finished = 0;
  execution.report_progress(stage, 0);
  parallel_for(count, execution.thread_count(), [&](std::size_t i) {
    body(i);
    execution.report_progress(stage, static_cast<double>(++finished) / static_cast<double>(count));
  });
}

}  // namespace kerrball
