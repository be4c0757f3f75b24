// The masses and spins at which a curve has a measured frequency and damping time. See
// docs/proofs/remnant.md.
#pragma once

#include <string>
#include <vector>

#include "kerrball/curves/curve.hpp"

namespace kerrball {

/// The closed interval from `low` to `high`.
struct RationalInterval {
  Rational low, high;

  static RationalInterval from_centre(const Rational& centre, const Rational& error = 0) {
    return {centre - error, centre + error};
  }
  /// The ball must be finite.
  static RationalInterval from_ball(const Real& x) {
    return {x.lower().exact_midpoint(), x.upper().exact_midpoint()};
  }
  bool contains(const Rational& x) const { return low <= x && x <= high; }
  Rational width() const { return high - low; }
  /// A ball that contains the interval.
  Real to_ball() const;
};

/// In the detector's frame. The frequency is negative on the mirror branch.
struct RingdownMeasurement {
  RationalInterval frequency_hz, damping_time_s;
  RationalInterval redshift = {};
};

/// Throws BadInput unless |frequency|, the damping time and 1 + redshift lie in [1e-30, 1e30].
void validate(const RingdownMeasurement& measurement);

/// A box of masses, in solar masses, and spins.
struct Remnant {
  RationalInterval mass, spin;
  /// Whether the box is proved to contain a solution.
  bool has_solution = false;
  /// The total length of those spins of the box that are not proved to be solutions.
  Rational undecided_length = 0;
  /// Set by prove_remnants() if `has_solution` is false, or if the box has too few digits.
  std::string cause = {};
};

/// Returns boxes, with disjoint and ascending spins, that contain every solution on the curve. They
/// are as tight as its radii allow. Throws BadInput if the measurement is invalid, and Unproved if
/// the subdivision exceeds its limit.
std::vector<Remnant> enclose_remnants(const Curve& curve, const RingdownMeasurement& measurement);

}  // namespace kerrball
