// Upper bounds in doubles, one per SIMD lane: the counterpart of Magnitude for LaneBall.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>

namespace kerrball {

/// The same on every processor, so that results do not depend on the vector width.
inline constexpr int lane_count = 4;
using LaneDoubles = std::array<double, lane_count>;

/// Every operation rounds up. An infinite or NaN lane has no bound.
struct LaneBound {
  LaneBound() = default;
  /// n must be at most 2^53.
  explicit LaneBound(unsigned long n) { lanes.fill(static_cast<double>(n)); }

  friend LaneBound operator+(LaneBound x, const LaneBound& y) {
    for (int i = 0; i < lane_count; ++i) x.lanes[i] = round_up(x.lanes[i] + y.lanes[i]);
    return x;
  }
  friend LaneBound operator*(LaneBound x, const LaneBound& y) {
    for (int i = 0; i < lane_count; ++i) x.lanes[i] = round_up(x.lanes[i] * y.lanes[i]);
    return x;
  }
  friend LaneBound operator/(LaneBound x, const LaneBound& divisor_lower) {
    for (int i = 0; i < lane_count; ++i) x.lanes[i] = round_up(x.lanes[i] / divisor_lower.lanes[i]);
    return x;
  }
  LaneBound& operator+=(const LaneBound& x) { return *this = *this + x; }

  /// An e >= -1022 such that every finite lane is below 2^e.
  long exponent() const {
    double largest = 0;
    for (const double x : lanes) largest = std::max(largest, x < HUGE_VAL ? x : 0);
    return static_cast<long>(std::bit_cast<std::uint64_t>(largest) >> 52) - 1022;
  }

  /// Bounds a non-negative value from which x differs by up to six roundings, or by underflow.
  static double round_up(double x) { return x * (1 + 0x1p-50) + 0x1p-1000; }

  LaneDoubles lanes{};
};

}  // namespace kerrball
