// A progress bar with the remaining time, on standard error.
#pragma once

#include <chrono>
#include <mutex>
#include <string>
#include <string_view>

namespace kerrball::cli {

/// Appears after 100 ms, and is erased by the destructor.
class ProgressBar {
 public:
  ProgressBar() = default;
  ~ProgressBar();
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;

  /// Safe to call from any thread.
  void update(std::string_view stage, double fraction);

 private:
  using Clock = std::chrono::steady_clock;

  std::mutex mutex_;
  std::string stage_;
  double first_fraction_ = 0;
  Clock::time_point stage_start_ = Clock::now();
  Clock::time_point last_drawn_ = Clock::now();
  bool is_visible_ = false;
};

}  // namespace kerrball::cli
