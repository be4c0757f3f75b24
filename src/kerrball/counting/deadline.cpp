#include "kerrball/counting/deadline.hpp"

#include <algorithm>
#include <system_error>

#include <fmt/format.h>

#include "kerrball/support/errors.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball::counting {

Deadline::Deadline(double seconds, const Execution& execution)
    : seconds_(seconds), execution_(execution), caller_interrupt_flag_(InterruptScope::current()) {
  try {
    monitor_thread_ = std::thread([this] { monitor_clock(); });
  } catch (const std::system_error&) {
    return;  // Without a monitor thread, the time is checked only at the start of run().
  }
}

Deadline::~Deadline() {
  {
    const std::lock_guard lock(mutex_);
    is_finished_ = true;
  }
  finished_condition_.notify_one();
  if (monitor_thread_.joinable()) monitor_thread_.join();
}

void Deadline::run(const std::function<void()>& work) const {
  try {
    if (is_interrupted() || !(get_elapsed_seconds() < seconds_)) throw Interrupted();
    const InterruptScope scope(monitor_thread_.joinable() ? &must_stop_ : caller_interrupt_flag_);
    work();
  } catch (const Interrupted&) {
    if (is_interrupted() || get_elapsed_seconds() < seconds_) throw;
    throw Unproved(fmt::format("the time limit of {:g} s was exceeded", seconds_));
  }
}

double Deadline::get_elapsed_seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

void Deadline::monitor_clock() {
  std::unique_lock lock(mutex_);
  while (!finished_condition_.wait_for(lock, std::chrono::milliseconds(50),
                                       [this] { return is_finished_; })) {
    const double elapsed_seconds = get_elapsed_seconds();
    if (is_interrupted() || !(elapsed_seconds < seconds_)) must_stop_ = true;
    try {
      if (const char* stage = stage_)
        execution_.report_progress(stage, std::min(1.0, elapsed_seconds / seconds_));
    } catch (...) {
      stage_ = nullptr;  // The callback can throw again at the next stage, in the caller's thread.
    }
  }
}

}  // namespace kerrball::counting
