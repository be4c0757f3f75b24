#include "kerrball/kerr/units.hpp"

#include <utility>

#include <fmt/format.h>

#include "kerrball/support/errors.hpp"
#include "kerrball/support/float_environment.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball {

PhysicalScale::PhysicalScale(Rational mass, Rational redshift)
    : mass_(std::move(mass)), redshift_(std::move(redshift)) {
  if (mass_.sign() <= 0)
    throw BadInput(fmt::format("mass = {} is out of range: expected mass > 0, in solar masses",
                               quote(mass_.to_string())));
  if (redshift_ <= -1)
    throw BadInput(fmt::format("redshift = {} is out of range: expected redshift > -1",
                               quote(redshift_.to_string())));
}

Rational PhysicalScale::seconds() const {
  const Rational solar_gm = Rational::parse("1.3271244e20");
  const Rational speed_of_light = 299792458;
  return (1 + redshift_) * mass_ * solar_gm / (speed_of_light * speed_of_light * speed_of_light);
}

Real PhysicalScale::frequency_hz(const Complex& omega) const {
  const FloatEnvironmentGuard float_environment;
  const Precision precision = omega.precision();
  return omega.real() / (2 * Real::pi(precision) * Real(seconds(), precision));
}

Real PhysicalScale::damping_time_s(const Complex& omega) const {
  const FloatEnvironmentGuard float_environment;
  return -Real(seconds(), omega.precision()) / omega.imag();
}

Complex PhysicalScale::omega(const Real& frequency_hz, const Real& damping_time_s) const {
  const FloatEnvironmentGuard float_environment;
  const Precision precision = frequency_hz.precision();
  return {2 * Real::pi(precision) * Real(seconds(), precision) * frequency_hz,
          -Real(seconds(), damping_time_s.precision()) / damping_time_s};
}

}  // namespace kerrball
