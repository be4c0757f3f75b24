// The horizon radii r_+- = 1 +- b of a Kerr black hole, where b = sqrt(1 - a^2) and M = 1.
#pragma once

#include <algorithm>
#include <cmath>

#include "kerrball/ball/double_disc.hpp"
#include "kerrball/kerr/spin.hpp"

namespace kerrball {

/// b. 1 - a^2 is formed exactly, so there is no cancellation near |a| = 1.
inline Real horizon_half_gap(const Spin& a, Precision precision) {
  return sqrt(Real(1 - a.exact() * a.exact(), precision));
}

/// b for a complex spin, with the principal square root. Not finite if 1 - a^2 may be <= 0.
inline DoubleDisc horizon_half_gap(const DoubleDisc& a) { return sqrt((1 - a) * (1 + a)); }

/// d = r_+ - r_- = 2 b.
inline Real horizon_gap(const Spin& a, Precision precision) {
  return 2 * horizon_half_gap(a, precision);
}

/// r_+.
inline Real outer_horizon(const Spin& a, Precision precision) {
  return 1 + horizon_half_gap(a, precision);
}

/// b as a double, with a small relative error even if a rounds to 1.
inline double approx_horizon_half_gap(const Spin& a) { return horizon_half_gap(a, 64).approx(); }

/// b as a double; 0 for |a| >= 1.
inline double approx_horizon_half_gap(double a) {
  return std::sqrt(std::max(0.0, (1 - a) * (1 + a)));
}

}  // namespace kerrball
