// Taylor steps as 2 x 2 transfer matrices. These do not depend on the solution, so the steps of one
// path are computed side by side in the lanes of a LaneBall. See docs/proofs/ode.md.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "kerrball/radial/ode/path.hpp"
#include "kerrball/radial/ode/segment.hpp"

namespace kerrball::ode {

/// Estimates the natural logarithm of the factor by which a step amplifies rounding errors and the
/// radii of the equation. `growth` is its Gronwall bound, and `phase` is |p2 h|.
inline double approx_lane_loss(double growth, double phase) {
  return growth + std::max(growth, phase);
}

/// The approx_lane_loss() that a planner should allow for steps of `bits`, or nullopt if no
/// LaneBall has enough precision.
std::optional<double> approx_max_lane_loss(double bits, double max_growth);

/// A step of a path, with the bounds that select its ball type.
struct LaneStep {
  const PathStep* step;
  SegmentBounds bounds;
  int limb_count;  ///< of the smallest suitable LaneBall, or 0 if there is none
  bool is_output = false;
};

/// `from` is the start of the first step.
std::vector<LaneStep> prepare_lane_steps(const Equation& equation, const Complex& from,
                                         const Path& path);

/// Continues `start` through consecutive `steps` with one non-zero limb_count. Returns the state
/// after each step that has is_output set, and after the last. It does not check the region.
std::vector<SolutionState> take_lane_steps(const Equation& equation, const SolutionState& start,
                                           std::span<const LaneStep> steps);

}  // namespace kerrball::ode
