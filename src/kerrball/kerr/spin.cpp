#include "kerrball/kerr/spin.hpp"

#include <fmt/format.h>

#include "kerrball/kerr/horizons.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball {

Spin::Spin(Rational a) : a_(std::move(a)) {
  if (abs(a_) > 1) {
    throw BadInput(
        fmt::format("a = {} is out of range: expected -1 <= a <= 1", quote(a_.to_string())));
  }
}

Real Spin::kappa(Precision precision) const {
  return ball(precision) / outer_horizon(*this, precision);
}

Complex omega_from_eigenvalue(const Complex& s, const Spin& a) {
  return times_i(s) * (1 + sqr(a.kappa(s.precision()))) / 2;
}

Complex eigenvalue_from_omega(const Complex& omega, const Spin& a) {
  return -2 * times_i(omega) / (1 + sqr(a.kappa(omega.precision())));
}

}  // namespace kerrball
