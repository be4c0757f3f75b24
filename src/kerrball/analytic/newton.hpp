// Newton's method for two analytic functions, followed by Krawczyk's test and refinement. It only
// chooses points, steps and precisions: only krawczyk.hpp can construct a Zero.
#pragma once

#include <array>
#include <functional>
#include <limits>
#include <optional>

#include "kerrball/analytic/krawczyk.hpp"

namespace kerrball {

struct ZeroSearch {
  ComplexPair guess;
  /// The approximate accuracy at which `is_tight` is true, in the units of the scale.
  Precision bits = 0;
  /// Whether an enclosure of the zero is accurate enough. If not, the precision exceeds `bits`.
  std::function<bool(const ComplexPair&)> is_tight;

  /// The search fails if the zero is further than this from the guess.
  std::array<double, 2> search_radius{std::numeric_limits<double>::infinity(),
                                      std::numeric_limits<double>::infinity()};
  /// By default, each unit is about max(1, |guess|).
  std::optional<Scale> scale = std::nullopt;
  /// The first polydisc on which the functions are enclosed has the radius 2^-radius_bits.
  long radius_bits = 13;
  /// The initial guard bits of each function.
  std::array<long, 2> guard_bits{0, 0};
  /// Row-major, unscaled, and accurate to about 44 bits, as the guess must then be. If it is given,
  /// the curvature is bounded first, and chord steps refine the guess until a single test is likely
  /// to reach `bits`.
  std::optional<std::array<ComplexPair, 2>> approx_jacobian = std::nullopt;

  /// Names for error messages.
  std::array<const char*, 2> variable_names{"x", "y"};
  std::array<const char*, 2> function_names{"first", "second"};
};

/// Returns a zero that satisfies `is_tight` and lies within `search_radius` of the guess. Otherwise
/// throws Unproved, after an amount of work that is bounded through approx_cost().
Zero find_zero(const AnalyticFunction& f0, const AnalyticFunction& f1, const ZeroSearch& search);

}  // namespace kerrball
