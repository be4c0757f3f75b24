// Selects a contour, and proves that a formula is holomorphic between it and the real axis.
#pragma once

#include <complex>

#include "kerrball/projection/formula.hpp"

namespace kerrball::projection {

/// In x = r - r_+: a circle of radius horizon_radius / 4 around 0, the real axis up to `corner`,
/// and the ray from there along `direction`.
struct Contour {
  double horizon_radius = 0;
  double corner = 0;
  std::complex<double> direction;  ///< of modulus about 1
  double far_radius = 0;           ///< bound_growth() succeeds beyond this |x|
};

/// Proves that each formula has at most a pole at 0 in |x| <= horizon_radius, and is holomorphic on
/// the rest of the real half-line and on the wedge between it and the ray. Throws Unproved with the
/// location of the obstacle if no candidate contour is valid.
Contour choose_contour(const FormulaSet& formulas, const Spin& a, std::complex<double> omega);

/// The region {corner + t exp(i phi)} with t and phi in these intervals.
struct PolarRegion {
  double corner, min_distance, max_distance, min_angle, max_angle;
};

/// A point near which holomorphy could not be proved.
struct Obstacle {
  std::complex<double> offset;
  double cosine = 0;
};

/// Returns nullopt only if the formulas are holomorphic on the region, for -1 <= cos(theta) <= 1.
std::optional<Obstacle> find_obstacle(const FormulaSet& formulas, const PolarRegion& region);

}  // namespace kerrball::projection
