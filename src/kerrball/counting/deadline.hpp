// The time limit of a search. A timeout can only stop work, which is then reported as undecided.
#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

#include "kerrball/support/parallel.hpp"

namespace kerrball::counting {

/// Measures wall-clock time from its construction. The caller's interrupt flag remains in effect.
class Deadline {
 public:
  /// `execution` must outlive it.
  Deadline(double seconds, const Execution& execution);
  ~Deadline();
  Deadline(const Deadline&) = delete;
  Deadline& operator=(const Deadline&) = delete;

  /// Throws Unproved on a timeout before or during `work`. Thread-safe.
  void run(const std::function<void()>& work) const;
  /// Reports the elapsed fraction of the limit as the progress of `stage`, until `stage` is null.
  void set_progress_stage(const char* stage) { stage_ = stage; }

  double get_elapsed_seconds() const;

 private:
  bool is_interrupted() const {
    return caller_interrupt_flag_ != nullptr && *caller_interrupt_flag_;
  }
  void monitor_clock();

  double seconds_;
  const Execution& execution_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  const std::atomic<bool>* caller_interrupt_flag_;
  std::atomic<bool> must_stop_ = false;
  std::atomic<const char*> stage_ = nullptr;
  std::mutex mutex_;
  std::condition_variable finished_condition_;
  bool is_finished_ = false;
  std::thread monitor_thread_;
};

}  // namespace kerrball::counting
