// Circular equatorial orbits of a Kerr black hole. Trusted: see docs/proofs/fluxes.md.
#pragma once

#include <optional>
#include <string>

#include "kerrball/kerr/spin.hpp"

namespace kerrball {

/// An exact Boyer-Lindquist radius r/M, or `isco` for the innermost stable circular orbit.
using OrbitRadius = std::optional<Rational>;
inline constexpr std::nullopt_t isco = std::nullopt;

/// "isco", or the exact number.
std::string format_orbit_radius(const OrbitRadius& r);

/// The orbit with angular velocity 1 / (r^(3/2) + a) > 0, which is retrograde if a < 0.
class CircularOrbit {
 public:
  static constexpr long max_radius_exponent = 12;

  /// Throws BadInput unless r is outside the light ring and at most 10^max_radius_exponent.
  CircularOrbit(Spin a, OrbitRadius r);

  const Spin& a() const { return a_; }
  const OrbitRadius& r() const { return r_; }

  Real enclose_radius(Precision precision) const;
  /// M Omega.
  Real enclose_frequency(Precision precision) const;

 private:
  Spin a_;
  OrbitRadius r_;
};

}  // namespace kerrball
