#include "cli/progress_bar.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>

#include <fmt/format.h>

namespace kerrball::cli {
namespace {

std::size_t get_terminal_width() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

std::string format_duration(double seconds) {
  const long total = std::lround(std::ceil(seconds));
  if (total < 3600) return fmt::format("{}:{:02}", total / 60, total % 60);
  return fmt::format("{}:{:02}:{:02}", total / 3600, total / 60 % 60, total % 60);
}

}  // namespace

ProgressBar::~ProgressBar() {
  if (is_visible_) std::fputs("\r\033[K", stderr);
}

void ProgressBar::update(std::string_view stage, double fraction) {
  const std::lock_guard lock(mutex_);
  const auto now = Clock::now();
  fraction = std::clamp(fraction, 0.0, 1.0);
  if (stage != stage_ || fraction <= first_fraction_) {
    stage_ = stage;
    stage_start_ = now;
    first_fraction_ = fraction;
  }
  if (now - last_drawn_ < std::chrono::milliseconds(100)) return;
  last_drawn_ = now;
  is_visible_ = true;

  constexpr std::size_t bar_width = 20;
  const double elapsed = std::chrono::duration<double>(now - stage_start_).count();
  const std::string remaining =
      fraction > first_fraction_
          ? format_duration(elapsed * (1 - fraction) / (fraction - first_fraction_))
          : "?:??";
  const std::string line =
      fmt::format("[{:<{}}] {:3.0f}%  {} left  {}",
                  std::string(static_cast<std::size_t>(fraction * bar_width), '#'), bar_width,
                  100 * fraction, remaining, stage_);
  fmt::print(stderr, "\r{}\033[K", line.substr(0, get_terminal_width() - 1));
}

}  // namespace kerrball::cli
