// Bounds of moduli, in Arb's 30-bit floating-point type. Every operation rounds up, unless its name
// ends in "lower" or "below".
#pragma once

#include <cmath>
#include <cstdlib>
#include <utility>

#include "kerrball/ball/complex.hpp"
#include "kerrball/support/float_environment.hpp"

namespace kerrball {

class Magnitude {
 public:
  /// exponent() is clamped to [-exponent_limit, exponent_limit].
  static constexpr long exponent_limit = 1L << 40;

  Magnitude() { mag_init(value_); }
  explicit Magnitude(unsigned long n) : Magnitude() { mag_set_ui(value_, n); }
  /// An upper bound of |x| on the ball.
  explicit Magnitude(const Real& x) : Magnitude() { arb_get_mag(value_, x.raw()); }
  Magnitude(const Magnitude& other) { mag_init_set(value_, other.value_); }
  Magnitude(Magnitude&& other) noexcept : Magnitude() { mag_swap(value_, other.value_); }
  Magnitude& operator=(Magnitude other) noexcept {
    mag_swap(value_, other.value_);
    return *this;
  }
  ~Magnitude() { mag_clear(value_); }

  static Magnitude from_double(double x) {
    const FloatEnvironmentGuard float_environment;
    Magnitude size;
    mag_set_d(size.value_, x);
    return size;
  }
  static Magnitude infinity() {
    Magnitude size;
    mag_inf(size.value_);
    return size;
  }

  /// An upper bound of |Re z| + |Im z| >= |z| on the ball. Faster than bound_abs().
  static Magnitude from_ball(acb_srcptr z) {
    Magnitude size = from_radius(z), part;
    for (arb_srcptr x : {acb_realref(z), acb_imagref(z)}) {
      arf_get_mag(part.value_, arb_midref(x));
      size += part;
    }
    return size;
  }
  /// An upper bound of the sum of the radii of both parts.
  static Magnitude from_radius(acb_srcptr z) {
    Magnitude size;
    if (acb_is_exact(z)) return size;
    mag_add(size.value_, arb_radref(acb_realref(z)), arb_radref(acb_imagref(z)));
    return size;
  }

  Magnitude& operator+=(const Magnitude& x) {
    mag_add(value_, value_, x.value_);
    return *this;
  }
  friend Magnitude operator+(Magnitude x, const Magnitude& y) { return std::move(x += y); }
  friend Magnitude operator*(Magnitude x, const Magnitude& y) {
    mag_mul(x.value_, x.value_, y.value_);
    return x;
  }
  /// Infinite if the divisor is 0.
  friend Magnitude operator/(Magnitude x, const Magnitude& divisor_lower) {
    mag_div(x.value_, x.value_, divisor_lower.value_);
    return x;
  }
  friend Magnitude sqrt(Magnitude x) {
    mag_sqrt(x.value_, x.value_);
    return x;
  }
  friend Magnitude exp(Magnitude x) {
    mag_exp(x.value_, x.value_);
    return x;
  }
  friend Magnitude pow(Magnitude x, unsigned long exponent) {
    mag_pow_ui(x.value_, x.value_, exponent);
    return x;
  }
  friend Magnitude divide_lower(Magnitude x, const Magnitude& y) {
    mag_div_lower(x.value_, x.value_, y.value_);
    return x;
  }
  /// A lower bound of max(x - y, 0).
  friend Magnitude subtract_lower(Magnitude x, const Magnitude& y) {
    mag_sub_lower(x.value_, x.value_, y.value_);
    return x;
  }
  friend Magnitude ldexp(Magnitude x, long exponent) {
    mag_mul_2exp_si(x.value_, x.value_, exponent);
    return x;
  }
  /// Compares the bounds, not the bounded quantities.
  friend bool operator<(const Magnitude& x, const Magnitude& y) {
    return mag_cmp(x.value_, y.value_) < 0;
  }
  void update_max(const Magnitude& x) { mag_max(value_, value_, x.value_); }

  bool is_zero() const { return mag_is_zero(value_) != 0; }
  bool is_finite() const { return mag_is_finite(value_) != 0; }
  /// The smallest e with bound < 2^e, clamped. The value +exponent_limit indicates overflow.
  long exponent() const {
    if (!mag_is_special(value_) && std::labs(MAG_EXP(value_)) < exponent_limit)
      return MAG_EXP(value_);
    if (mag_cmp_2exp_si(value_, -exponent_limit) < 0) return -exponent_limit;
    if (mag_cmp_2exp_si(value_, exponent_limit - 1) >= 0) return exponent_limit;
    return fmpz_get_si(MAG_EXPREF(value_));
  }
  double approx() const { return is_finite() ? mag_get_d(value_) : HUGE_VAL; }
  /// Converts the bound exactly.
  Real to_real() const {
    Real x(0, 2 * MAG_BITS);
    arf_set_mag(arb_midref(x.raw()), value_);
    return x;
  }

  mag_ptr raw() { return value_; }
  mag_srcptr raw() const { return value_; }

 private:
  mag_t value_;
};

/// An upper bound of |z| on the ball; infinite if z is not finite.
inline Magnitude bound_abs(const Complex& z) {
  Magnitude size;
  acb_get_mag(size.raw(), z.raw());
  if (!z.is_finite()) mag_inf(size.raw());
  return size;
}

/// A lower bound of |z| on the ball; 0 if z is not finite.
inline Magnitude bound_abs_below(const Complex& z) {
  Magnitude size;
  if (z.is_finite()) acb_get_mag_lower(size.raw(), z.raw());
  return size;
}

/// A lower bound of max(Re z, 0) on the ball; 0 if z is not finite.
inline Magnitude bound_real_below(const Complex& z) {
  Magnitude size;
  if (z.is_finite()) arb_get_mag_lower_nonnegative(size.raw(), acb_realref(z.raw()));
  return size;
}

/// An upper bound of the distance from the midpoint of z to any of its points.
inline Magnitude bound_radius(const Complex& z) {
  Magnitude size;
  mag_hypot(size.raw(), arb_radref(acb_realref(z.raw())), arb_radref(acb_imagref(z.raw())));
  if (!z.is_finite()) mag_inf(size.raw());
  return size;
}

}  // namespace kerrball
