// CPU timing for the benchmarks.
#pragma once

#include <algorithm>
#include <cmath>
#include <ctime>
#include <functional>

namespace kerrball {

/// The minimum CPU time of several rounds.
inline double measure_milliseconds(const std::function<void()>& task) {
  constexpr int round_count = 5;
  double minimum = INFINITY;
  for (int round = 0; round < round_count; ++round) {
    const std::clock_t start = std::clock();
    task();
    minimum = std::min(minimum, 1e3 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
  }
  return minimum;
}

}  // namespace kerrball
