#include "kerrball/ball/bounds.hpp"

#include <cmath>
#include <limits>

namespace kerrball {

Real upper_abs(const Complex& z) {
  Real result(0, error_precision);
  acb_get_mag(arb_radref(result.raw()), z.raw());
  return result.radius();
}

Real lower_abs(const Complex& z) {
  Real result(0, error_precision);
  if (z.is_finite()) acb_get_mag_lower(arb_radref(result.raw()), z.raw());
  return result.radius();
}

double approx_log2(const Complex& z) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  const Real size = upper_abs(z);
  if (!size.is_finite()) return infinity;
  if (size.contains_zero()) return -infinity;
  const long exponent = arf_abs_bound_lt_2exp_si(arb_midref(size.raw()));
  return static_cast<double>(exponent) + std::log2(ldexp(size, -exponent).approx());
}

Complex make_indeterminate() {
  Complex result;
  acb_indeterminate(result.raw());
  return result;
}

}  // namespace kerrball
