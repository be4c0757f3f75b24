#include "kerrball/ball/real.hpp"

#include <cstdlib>
#include <stdexcept>

#include "kerrball/ball/apply.hpp"
#include "kerrball/support/float_environment.hpp"

namespace kerrball {

Real::Real(const Rational& x, Precision precision) : Real(0, precision) {
  arb_set_fmpq(value_, x.raw(), precision);
}

Real Real::from_double(double x, Precision precision) {
  const FloatEnvironmentGuard
      float_environment;  // denormals-are-zero would read a subnormal x as 0
  Real result(0, precision);
  arb_set_d(result.value_, x);
  return result;
}

Real Real::from_raw(arb_srcptr x, Precision precision) {
  Real result(0, precision);
  arb_set(result.value_, x);
  return result;
}

Real Real::pi(Precision precision) {
  Real result(0, precision);
  arb_const_pi(result.value_, precision);
  return result;
}

Real Real::at(Precision precision) const {
  Real result(0, precision);
  arb_set_round(result.value_, value_, precision);
  return result;
}

Real Real::midpoint() const { return apply_arb_exact<Real, arb_get_mid_arb>(*this); }
Real Real::radius() const { return apply_arb_exact<Real, arb_get_rad_arb>(*this); }

Real Real::lower() const { return -(-*this).upper(); }

Real Real::upper() const {
  Real result(0, precision_);
  arb_get_ubound_arf(arb_midref(result.value_), value_, precision_);
  return result;
}

Rational Real::exact_midpoint() const {
  if (!is_finite())
    throw std::domain_error("exact_midpoint: expected a finite ball, got an infinite or NaN one");
  Rational result;
  arf_get_fmpq(result.raw(), arb_midref(value_));
  return result;
}

Real Real::inflated(const Real& error) const {
  Real result = *this;
  arb_add_error(result.value_, error.value_);
  return result;
}

Real operator-(const Real& x) { return apply_arb_exact<Real, arb_neg>(x); }
Real operator+(const Real& x, const Real& y) { return apply_arb<Real, arb_add>(x, y); }
Real operator-(const Real& x, const Real& y) { return apply_arb<Real, arb_sub>(x, y); }
Real operator*(const Real& x, const Real& y) { return apply_arb<Real, arb_mul>(x, y); }
Real operator/(const Real& x, const Real& y) { return apply_arb<Real, arb_div>(x, y); }

Real abs(const Real& x) { return apply_arb_exact<Real, arb_abs>(x); }
Real sqr(const Real& x) { return x * x; }
Real sqrt(const Real& x) { return apply_arb<Real, arb_sqrt>(x); }
Real exp(const Real& x) { return apply_arb<Real, arb_exp>(x); }
Real log(const Real& x) { return apply_arb<Real, arb_log>(x); }
Real min(const Real& x, const Real& y) { return apply_arb<Real, arb_min>(x, y); }
Real max(const Real& x, const Real& y) { return apply_arb<Real, arb_max>(x, y); }

Real pow(const Real& x, long exponent) {
  Real power(0, x.precision());
  arb_pow_ui(power.raw(), x.raw(), std::labs(exponent), x.precision());
  return exponent < 0 ? 1 / power : power;
}

Real ldexp(const Real& x, long exponent) {
  return apply_arb_exact<Real, arb_mul_2exp_si>(x, exponent);
}

}  // namespace kerrball
