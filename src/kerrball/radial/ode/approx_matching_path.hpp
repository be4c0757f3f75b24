// Chooses the matching point and the path of the outgoing solution in doubles. Not trusted.
//
// An error introduced at x shifts the root in proportion to |R(x)|^2, which for large |omega|
// varies by hundreds of orders of magnitude. |R| is smallest along the curve of its zeros, which
// starts at a turning point and crosses the real axis outside the horizon.
#pragma once

#include <complex>
#include <vector>

#include "kerrball/radial/ode/equation.hpp"

namespace kerrball::ode {

struct MatchingPath {
  /// Vertices in the upper half-plane; for Re omega < 0 their conjugates are used.
  std::vector<std::complex<double>> corners;
  double match = 0;  ///< the matching point, x > 0
};

MatchingPath choose_matching_path(const Equation& outgoing);

}  // namespace kerrball::ode
