// The solutions of the radial Teukolsky equation at a list of radii. See docs/guides/fluxes.md.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "kerrball/scattering/amplitudes.hpp"

namespace kerrball {

struct RadialValue {
  Complex value;       ///< R
  Complex derivative;  ///< dR/dr
};

/// R_in is Delta^-s exp(-i k r*) at the horizon, and R_up is r^(-2s-1) exp(i omega r*) at infinity.
struct RadialPoint {
  Rational r;
  std::optional<RadialValue> in = std::nullopt;
  std::optional<RadialValue> up = std::nullopt;
};

struct RadialProfile {
  /// The radii satisfy r_+ + 10^min_distance_exponent <= r <= 10^max_radius_exponent.
  static constexpr long min_distance_exponent = -100;
  static constexpr long max_radius_exponent = 15;
  /// A value is missing unless its modulus is between 10^-max_exponent and 10^max_exponent.
  static constexpr long max_exponent = 50000;

  HarmonicLabel label;
  Spin a;
  ComplexRational omega;  ///< M omega

  std::vector<RadialPoint> points = {};  ///< in the order of the radii
  std::string cause = {};                ///< the reason if a value is missing; otherwise empty
};

/// Throws BadInput if the list is empty or a radius is outside that range.
void validate_radii(const Spin& a, const std::vector<Rational>& radii);

/// Encloses each value that exists and can be proved, with a relative radius of at most
/// 10^-(digits+2). The radii may be in any order. Throws BadInput, but not Unproved.
RadialProfile prove_radial_profile(const HarmonicLabel& label, const Spin& a,
                                   const ComplexRational& omega, const std::vector<Rational>& radii,
                                   long digits = 30, CutSide side = CutSide::none);

}  // namespace kerrball
