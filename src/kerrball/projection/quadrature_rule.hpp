// Quadrature rules for a weight times an analytic function f.
#pragma once

#include <vector>

#include "kerrball/ball/magnitude.hpp"

namespace kerrball::projection {

/// If |f| <= M on the rule's disc, the integral is within M `error` of the sum of weights times f.
struct QuadratureRule {
  Magnitude bound_weight_sum() const;

  std::vector<Complex> points = {};
  std::vector<Complex> weights = {};
  Magnitude error = {};
};

/// The Gauss-Legendre rule from centre - half to centre + half; the caller multiplies its weights
/// by the weight function. Its disc has the radius 2 |half|, and `weight_bound` bounds |half| times
/// the weight function there. `error` is about 2^-bits weight_bound; there may be no points.
QuadratureRule make_gauss_rule(const Complex& centre, const Complex& half,
                               const Magnitude& weight_bound, long bits);

}  // namespace kerrball::projection
