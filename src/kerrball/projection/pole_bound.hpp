// Proves that formulas have at most a pole at the horizon, and no other singularity near it.
#pragma once

#include <vector>

#include "kerrball/ball/fast_ball.hpp"
#include "kerrball/projection/formula.hpp"

namespace kerrball::projection {

/// If `range` is finite, f / x^order is holomorphic on the disc, with values in `range`.
struct PoleBound {
  long order = 0;
  SingleLimbBall range = {};
};

/// One bound per formula, on |x| <= radius and for cos(theta) in `cosine`.
std::vector<PoleBound> bound_poles(const FormulaSet& formulas, double radius,
                                   const SingleLimbBall& cosine);

}  // namespace kerrball::projection
