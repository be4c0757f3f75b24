// SI units. One solar mass is G M_sun / c^3, with the nominal G M_sun = 1.3271244e20
// m^3/s^2 (IAU 2015 Resolution B3) and c = 299792458 m/s, both taken as exact.
#pragma once

#include "kerrball/ball/complex.hpp"

namespace kerrball {

/// A black hole of `mass` solar masses at redshift z. Its time unit is T = (1 + z) mass G
/// M_sun / c^3. Each result has the precision of its argument.
class PhysicalScale {
 public:
  /// Throws BadInput unless mass > 0 and redshift > -1.
  explicit PhysicalScale(Rational mass, Rational redshift = 0);

  const Rational& mass() const { return mass_; }
  const Rational& redshift() const { return redshift_; }
  /// T in seconds, exactly.
  Rational seconds() const;

  /// Re(M omega) / (2 pi T), which is negative on the mirror branch.
  Real frequency_hz(const Complex& omega) const;
  /// -T / Im(M omega). Not finite if Im(M omega) contains 0.
  Real damping_time_s(const Complex& omega) const;
  /// The inverse conversion, to M omega.
  Complex omega(const Real& frequency_hz, const Real& damping_time_s) const;

  bool operator==(const PhysicalScale&) const = default;

 private:
  Rational mass_;
  Rational redshift_;
};

}  // namespace kerrball
