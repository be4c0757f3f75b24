#include "kerrball/ball/complex.hpp"

#include <algorithm>

#include "kerrball/ball/apply.hpp"
#include "kerrball/ball/magnitude.hpp"

namespace kerrball {

Complex::Complex(const Real& re) : Complex(0, re.precision()) { acb_set_arb(value_, re.raw()); }

Complex::Complex(const Real& re, const Real& im)
    : Complex(0, std::max(re.precision(), im.precision())) {
  acb_set_arb_arb(value_, re.raw(), im.raw());
}

Complex Complex::from_double(std::complex<double> z, Precision precision) {
  return {Real::from_double(z.real(), precision), Real::from_double(z.imag(), precision)};
}

Complex Complex::from_raw(acb_srcptr z, Precision precision) {
  Complex result(0, precision);
  acb_set(result.value_, z);
  return result;
}

Complex Complex::at(Precision precision) const {
  Complex result(0, precision);
  acb_set_round(result.value_, value_, precision);
  return result;
}

Complex Complex::midpoint() const { return apply_arb_exact<Complex, acb_get_mid>(*this); }

Real Complex::radius() const {
  Real result(0, precision_);
  mag_t corner;
  mag_init(corner);
  mag_hypot(corner, arb_radref(acb_realref(value_)), arb_radref(acb_imagref(value_)));
  arf_set_mag(arb_midref(result.raw()), corner);
  mag_clear(corner);
  return result;
}

Complex Complex::inflated(const Real& error) const {
  return {real().inflated(error), imag().inflated(error)};
}

std::complex<double> Complex::approx() const {
  return {arf_get_d(arb_midref(acb_realref(value_)), ARF_RND_NEAR),
          arf_get_d(arb_midref(acb_imagref(value_)), ARF_RND_NEAR)};
}

Complex operator-(const Complex& z) { return apply_arb_exact<Complex, acb_neg>(z); }
Complex operator+(const Complex& z, const Complex& w) { return apply_arb<Complex, acb_add>(z, w); }
Complex operator-(const Complex& z, const Complex& w) { return apply_arb<Complex, acb_sub>(z, w); }
Complex operator*(const Complex& z, const Complex& w) { return apply_arb<Complex, acb_mul>(z, w); }
Complex operator/(const Complex& z, const Complex& w) { return apply_arb<Complex, acb_div>(z, w); }
Complex operator*(const Complex& z, const Real& x) { return apply_arb<Complex, acb_mul_arb>(z, x); }
Complex operator*(const Real& x, const Complex& z) { return z * x; }
Complex operator/(const Complex& z, const Real& x) { return apply_arb<Complex, acb_div_arb>(z, x); }

Real abs(const Complex& z) { return apply_arb<Real, acb_abs>(z); }
Real arg(const Complex& z) { return apply_arb<Real, acb_arg>(z); }
Complex conj(const Complex& z) { return apply_arb_exact<Complex, acb_conj>(z); }
Complex times_i(const Complex& z) { return apply_arb_exact<Complex, acb_mul_onei>(z); }
Complex sqr(const Complex& z) { return z * z; }

Complex log(const Complex& z) { return apply_arb<Complex, acb_log>(z); }
Complex exp(const Complex& z) { return apply_arb<Complex, acb_exp>(z); }

// Before FLINT 3.7, acb_sqrt omits the values on the branch cut if z touches it from below.
Complex sqrt(const Complex& z) {
  Complex root = apply_arb<Complex, acb_sqrt>(z);
  arb_srcptr re = acb_realref(z.raw()), im = acb_imagref(z.raw());
  if (arb_is_nonpositive(im) && arb_contains_zero(im) && !arb_is_zero(im) &&
      !arb_is_nonnegative(re)) {
    const Complex on_axis = apply_arb<Complex, acb_sqrt>(Complex(z.real()));
    acb_union(root.raw(), root.raw(), on_axis.raw(), root.precision());
  }
  return root;
}

// For a half-integer w, acb_pow calls acb_sqrt or acb_rsqrt. Before FLINT 3.7 both can miss values.
Complex pow(const Complex& z, const Complex& w) {
  const Complex twice = ldexp(w, 1);
  if (acb_is_int(w.raw()) || !acb_is_int(twice.raw())) return apply_arb<Complex, acb_pow>(z, w);
  const Precision precision = std::max(z.precision(), w.precision());
  const Precision guard_bits = std::min(bound_abs(twice).exponent(), 64L);
  return apply_arb<Complex, acb_pow>(sqrt(z.at(precision + guard_bits)), twice).at(precision);
}

Complex pow(const Complex& z, long exponent) {
  Complex power(0, z.precision());
  acb_pow_si(power.raw(), z.raw(), exponent, z.precision());
  return power;
}

Complex ldexp(const Complex& z, long exponent) {
  return apply_arb_exact<Complex, acb_mul_2exp_si>(z, exponent);
}

}  // namespace kerrball
