// The back ends of LaneBall's one arithmetic operation, and their selection at run time.
#pragma once

#include <cstddef>
#include <tuple>
#include <vector>

#include "kerrball/ball/lane_ball.hpp"

namespace kerrball {

/// Added to every bound, to cover underflow.
inline constexpr double lane_floor = 0x1p-500;
/// A lane whose bounds reach this is not finite, so the product of two bounds cannot overflow.
inline constexpr double lane_ceiling = 0x1p500;

/// `result` must not be one of the factors.
template <int N>
using LaneSum = void (*)(typename LaneBall<N>::Data& result, const Product<LaneBall<N>>* terms,
                         std::size_t term_count);

struct LaneKernel {
  template <int N>
  LaneSum<N> get_sum() const {
    return std::get<LaneSum<N>>(sums);
  }

  const char* name;
  std::tuple<LaneSum<2>, LaneSum<3>, LaneSum<4>> sums;
};

extern const LaneKernel portable_lane_kernel;
extern const LaneKernel avx2_lane_kernel;

/// The back ends that this processor supports, fastest first.
std::vector<const LaneKernel*> list_supported_lane_kernels();
/// The fastest one, unless the environment variable KERRBALL_KERNEL names another.
const LaneKernel& get_default_lane_kernel();

}  // namespace kerrball
