// A fixed-size, allocation-free complex disc for inner loops. The centre uses integer arithmetic
// and the radius unfused double arithmetic, so results are identical on every processor. See
// docs/proofs/fast-ball.md.
#pragma once

#include <array>
#include <cmath>
#include <complex>
#include <concepts>
#include <cstdint>
#include <span>
#include <type_traits>
#include <utility>

#include "kerrball/ball/dot.hpp"

namespace kerrball {

/// The disc 2^exponent {z : |z - (re + i im)| <= radius}. Each part lies in [-1, 1), and is the sum
/// of limb[k] 2^(-60 (k + 1)), where only limb[0] may be negative. N is 1 to 7.
template <int N>
class FastBall {
 public:
  /// The approximate relative accuracy of one operation.
  static constexpr Precision bits = 60 * N - 6;
  /// A larger exponent gives a ball that is not finite, and a smaller one a disc around 0.
  static constexpr long exponent_limit = Magnitude::exponent_limit / 4;
  /// A sum that exceeds either limit is not finite.
  static constexpr std::size_t max_terms = 1024;
  static constexpr long max_multiplier = 1L << 59;

  /// The point 0.
  FastBall() = default;
  /// The precision is ignored; it matches the constructor of Complex for templates.
  FastBall(long n, Precision /*precision*/);
  template <std::integral T>
  requires(!LongRepresentable<T>) FastBall(T n, Precision /*precision*/)
      : FastBall(std::in_range<long>(n) ? FastBall(static_cast<long>(n), 0)
                                        : FastBall(Complex(n, 64))) {}
  explicit FastBall(const Complex& z);
  explicit FastBall(const Disc& z) : FastBall(FastBall(z.centre).inflated(Magnitude(z.radius))) {}
  /// Converts the value of the bound to a real ball.
  explicit FastBall(const Magnitude& x);
  /// Truncates z to one limb and adds the truncation error to the radius.
  template <int M>
  requires(N == 1 && M > 1) explicit FastBall(const FastBall<M>& z)
      : re_{z.re_[0]},
        im_{z.im_[0]},
        exponent_(z.exponent_),
        radius_(round_up(z.radius_ + 0x1.8p-60)),
        size_(z.size_) {}
  /// Encloses the binary values of both parts.
  static FastBall from_double(std::complex<double> z);
  static FastBall make_indeterminate();

  Disc disc() const;
  Complex ball() const { return disc().ball(); }
  explicit operator Disc() const { return disc(); }
  std::complex<double> approx() const;
  static constexpr Precision precision() { return bits; }
  bool is_finite() const { return radius_ < HUGE_VAL; }

  /// The sum, rounded once.
  static FastBall sum(std::span<const Product<FastBall>> terms);
  /// Not finite if the disc may contain 0.
  FastBall reciprocal() const;
  FastBall inflated(const Magnitude& error) const;

  friend FastBall operator*(const FastBall& z, const FastBall& w) { return multiply(z, w); }
  friend FastBall operator+(const FastBall& z, const FastBall& w) { return sum(z, 1, w); }
  friend FastBall operator-(const FastBall& z, const FastBall& w) { return sum(z, -1, w); }
  friend FastBall operator/(const FastBall& z, const FastBall& w) { return z * w.reciprocal(); }
  friend FastBall operator-(const FastBall& z) { return z * -1; }
  friend FastBall operator*(const FastBall& z, std::integral auto n) {
    return std::in_range<long>(+n) ? multiply_by_integer(z, static_cast<long>(n))
                                   : z * FastBall(n, 0);
  }
  friend FastBall operator*(std::integral auto n, const FastBall& z) { return z * n; }
  friend FastBall operator+(const FastBall& z, std::integral auto n) { return z + FastBall(n, 0); }
  friend FastBall operator+(std::integral auto n, const FastBall& z) { return z + n; }
  friend FastBall operator-(const FastBall& z, std::integral auto n) { return z - FastBall(n, 0); }
  friend FastBall operator-(std::integral auto n, const FastBall& z) { return FastBall(n, 0) - z; }
  friend FastBall operator/(const FastBall& z, std::integral auto n) { return z / FastBall(n, 0); }
  friend FastBall operator/(std::integral auto n, const FastBall& z) { return z.reciprocal() * n; }
  friend FastBall sqr(const FastBall& z) { return z * z; }
  friend FastBall times_i(const FastBall& z) { return z.with_centre(z.im_, -1, z.re_, 1); }
  friend FastBall conj(const FastBall& z) { return z.with_centre(z.re_, 1, z.im_, -1); }
  friend FastBall ldexp(const FastBall& z, long exponent) { return z.scaled(exponent); }
  /// A disc on the real axis that contains Re z.
  friend FastBall real_part(const FastBall& z) { return z.with_centre(z.re_, 1, z.im_, 0); }

  // Overloads of the functions in dot.hpp and magnitude.hpp.
  friend FastBall dot(std::span<const Product<FastBall>> terms, Precision) { return sum(terms); }
  friend FastBall product(const FastBall& x, const FastBall& y, Precision) { return x * y; }
  friend FastBall sum_of_products(const FastBall& x0, const FastBall& y0, const FastBall& x1,
                                  const FastBall& y1, Precision) {
    return add_products(x0, y0, x1, y1);
  }
  friend FastBall sum_of_products(const FastBall& x0, const FastBall& y0, const FastBall& x1,
                                  const FastBall& y1, const FastBall& x2, const FastBall& y2,
                                  Precision) {
    return add_products(x0, y0, x1, y1, x2, y2);
  }
  friend FastBall linear_combination(const FastBall& x0, long n0, const FastBall& x1, long n1,
                                     Precision) {
    return add_multiples(x0, n0, x1, n1);
  }
  friend FastBall linear_combination(const FastBall& x0, long n0, const FastBall& x1, long n1,
                                     const FastBall& x2, long n2, Precision) {
    return add_multiples(x0, n0, x1, n1, x2, n2);
  }
  friend FastBall inflated(const FastBall& z, const Magnitude& error) { return z.inflated(error); }
  friend FastBall get_centre(FastBall z) {
    if (z.is_finite()) z.radius_ = 0;
    return z;
  }
  friend Magnitude bound_radius(const FastBall& z) { return z.to_magnitude(z.radius_); }
  friend Magnitude bound_abs(const FastBall& z) { return z.to_magnitude(z.abs_upper()); }
  friend Magnitude bound_abs_below(const FastBall& z) {
    return z.to_magnitude_lower(z.abs_lower());
  }
  friend Magnitude bound_real_below(const FastBall& z) {
    return z.to_magnitude_lower((static_cast<double>(z.re_[0]) * (0x1p-60 - 0x1p-110) - z.radius_) *
                                (1 - 0x1p-50));
  }
  friend FastBall rescale_to_centre(const FastBall& w, FastBall z) {
    const double divisor_lower = w.abs_lower();
    z.radius_ = divisor_lower > 0 ? round_up(z.radius_ + z.abs_upper() * w.radius_ / divisor_lower)
                                  : HUGE_VAL;
    return z;
  }

 private:
  template <int>
  friend class FastBall;
  class Accumulator;
  using Limbs = std::array<std::int64_t, N>;

  /// Bounds the rounding and underflow errors of up to 2000 operations on non-negative doubles. The
  /// threshold detects an overflow that directed rounding has left finite.
  static double round_up(double x) { return x < 0x1p500 ? x * (1 + 0x1p-40) + 0x1p-500 : HUGE_VAL; }
  /// Bounds of |z| 2^-exponent on the disc. The lower bound may be negative or NaN.
  double abs_upper() const { return round_up(size_ + radius_); }
  double abs_lower() const { return (size_ * (1 - 0x1p-47) - 0x1p-57 - radius_) * (1 - 0x1p-50); }
  Magnitude to_magnitude(double x) const;
  Magnitude to_magnitude_lower(double x) const;

  static FastBall multiply(const FastBall& z, const FastBall& w);
  static FastBall multiply_by_integer(const FastBall& z, long n);
  static FastBall add_products(const FastBall& x0, const FastBall& y0, const FastBall& x1,
                               const FastBall& y1);
  static FastBall add_products(const FastBall& x0, const FastBall& y0, const FastBall& x1,
                               const FastBall& y1, const FastBall& x2, const FastBall& y2);
  static FastBall add_multiples(const FastBall& x0, long n0, const FastBall& x1, long n1);
  static FastBall add_multiples(const FastBall& x0, long n0, const FastBall& x1, long n1,
                                const FastBall& x2, long n2);
  /// z + sign w.
  static FastBall sum(const FastBall& z, long sign, const FastBall& w);
  /// Returns the disc with this radius and the centre re_sign re + i im_sign im.
  FastBall with_centre(const Limbs& re, long re_sign, const Limbs& im, long im_sign) const;
  FastBall scaled(long exponent) const;

  Limbs re_{}, im_{};
  long exponent_ = -exponent_limit;
  double radius_ = 0;  ///< infinite or NaN if the ball is not finite
  double size_ = 0;    ///< size (1 - 2^-48) - 2^-58 < |re + i im| <= size
};

/// For error terms.
using SingleLimbBall = FastBall<1>;

/// Returns function(std::type_identity<Ball>()), where Ball is the first FastBall with one of the
/// listed limb counts (default: 1 to 7) that has at least `bits` bits, or Slow if there is none.
template <class Slow = Disc, int first = 0, int... rest>
auto dispatch_fast_ball(Precision bits, const auto& function) {
  if constexpr (first == 0) {
    return dispatch_fast_ball<Slow, 1, 2, 3, 4, 5, 6, 7>(bits, function);
  } else {
    if (bits <= FastBall<first>::bits) return function(std::type_identity<FastBall<first>>());
    if constexpr (sizeof...(rest) == 0) {
      return function(std::type_identity<Slow>());
    } else {
      return dispatch_fast_ball<Slow, rest...>(bits, function);
    }
  }
}

/// The limb counts used by the proofs of modes. Each additional type increases the build time.
auto dispatch_default_ball(Precision bits, const auto& function) {
  return dispatch_fast_ball<Complex, 1, 2, 3, 4, 7>(bits, function);
}

/// An Arb precision, a multiple of 64, that is at least that of the Ball selected for `bits`.
template <class Ball>
Precision get_working_precision(Precision bits) {
  if constexpr (requires { Ball::bits; }) bits = Ball::bits;
  return (bits + 63) / 64 * 64;
}

}  // namespace kerrball
