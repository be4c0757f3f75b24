// Complex discs in double precision, for coarse bounds on wide sets. Each operation adds its
// rounding error to the radius, in any rounding mode. Overflow, or division by a disc that contains
// 0, gives a non-finite disc.
#pragma once

#include <cmath>
#include <complex>
#include <limits>

#include "kerrball/ball/bounds.hpp"

namespace kerrball {

/// Directed rounding turns an overflow into the largest finite double. This restores the infinity.
inline double restore_overflow(double x) {
  return x >= std::numeric_limits<double>::max() ? HUGE_VAL : x;
}

/// Bounds of an exact value from which x differs by up to 64 rounding errors, or by underflow. This
/// covers a short expression in positive numbers, or a single sum of two numbers of any sign.
inline double round_up(double x) { return restore_overflow(x + std::abs(x) * 0x1p-46 + 0x1p-500); }
inline double round_down(double x) { return -round_up(-x); }

struct DoubleDisc {
  DoubleDisc(double exact = 0) : centre(exact) {}
  DoubleDisc(std::complex<double> z, double error = 0) : centre(z), radius(error) {}
  /// A disc that contains the ball.
  explicit DoubleDisc(const Complex& z) : centre(z.approx()) {
    const Real error = upper_abs(z - Complex::from_double(centre, error_precision));
    radius = error.is_finite() ? round_up(error.approx()) : indeterminate().radius;
  }
  static DoubleDisc indeterminate() { return {0.0, std::numeric_limits<double>::quiet_NaN()}; }

  bool is_finite() const { return std::isfinite(abs_upper()); }
  /// Bounds of the modulus on the disc. The lower bound may be negative.
  double abs_upper() const {
    return round_up(std::sqrt(restore_overflow(std::norm(centre))) + radius);
  }
  double abs_lower() const { return round_down(round_down(std::sqrt(std::norm(centre))) - radius); }
  double real_upper() const { return round_up(centre.real() + radius); }
  double real_lower() const { return round_down(centre.real() - radius); }
  bool excludes_zero() const { return is_finite() && abs_lower() > 0; }
  DoubleDisc inflated(double error) const { return {centre, round_up(radius + error)}; }
  Complex ball() const {
    if (!is_finite()) return make_indeterminate();
    return Complex::from_double(centre, error_precision)
        .inflated(Real::from_double(radius, error_precision));
  }

  std::complex<double> centre;
  double radius = 0;
};

/// The disc about a computed centre z whose error is at most 2^-50 (|Re z| + |Im z|).
inline DoubleDisc make_rounded_disc(std::complex<double> z, double radius) {
  return {z, round_up(radius + (std::abs(z.real()) + std::abs(z.imag())) * 0x1p-50)};
}

inline DoubleDisc operator-(const DoubleDisc& z) { return {-z.centre, z.radius}; }
inline DoubleDisc conj(const DoubleDisc& z) { return {std::conj(z.centre), z.radius}; }
inline DoubleDisc times_i(const DoubleDisc& z) {
  return {{-z.centre.imag(), z.centre.real()}, z.radius};
}
inline DoubleDisc operator+(const DoubleDisc& z, const DoubleDisc& w) {
  return make_rounded_disc(z.centre + w.centre, z.radius + w.radius);
}
inline DoubleDisc operator-(const DoubleDisc& z, const DoubleDisc& w) { return z + -w; }
inline DoubleDisc operator*(const DoubleDisc& z, const DoubleDisc& w) {
  return make_rounded_disc(z.centre * w.centre,
                           DoubleDisc(z.centre).abs_upper() * w.radius + z.radius * w.abs_upper());
}

/// |1/z - 1/c| <= r / (|c| (|c| - r)).
inline DoubleDisc inverse(const DoubleDisc& z) {
  if (!z.excludes_zero()) return DoubleDisc::indeterminate();
  const double norm = std::norm(z.centre);
  return make_rounded_disc(std::conj(z.centre) / norm,
                           z.radius / (std::sqrt(norm) * z.abs_lower()));
}
inline DoubleDisc operator/(const DoubleDisc& z, const DoubleDisc& w) { return z * inverse(w); }

/// The principal root; not finite if the disc may intersect the branch cut. With z = s^2 (1 + e)
/// for a guess s, |sqrt(1 + e) - 1| <= |e| / (2 - |e|).
inline DoubleDisc sqrt(const DoubleDisc& z) {
  const DoubleDisc guess = std::sqrt(z.centre);
  const double e = (z / (guess * guess) - 1).abs_upper();
  const DoubleDisc root = guess.inflated(guess.abs_upper() * e / (2 - e));
  return e < 1 && root.real_lower() > 0 ? root : DoubleDisc::indeterminate();
}

}  // namespace kerrball
