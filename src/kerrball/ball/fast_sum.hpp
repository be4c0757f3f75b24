// The arithmetic of FastBall: every operation is one sum in 128-bit columns, rounded once. With
// B = 2^60, an "ulp" is B^-N times the sum's unit. Included only by fast_ball.cpp.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdlib>

#include "kerrball/ball/fast_ball.hpp"

namespace kerrball {

template <int N>
class FastBall<N>::Accumulator {
 public:
  static constexpr int limb_bits = 60;
  static constexpr std::int64_t mask = (std::int64_t{1} << limb_bits) - 1;

  /// An upper bound of 2^exponent, for exponent <= 1023.
  static constexpr double power_of_two(long exponent) {
    return std::bit_cast<double>(static_cast<std::uint64_t>(std::max(exponent, -500L) + 1023)
                                 << 52);
  }
  static constexpr double ulp = power_of_two(-limb_bits * N);

  static bool is_valid_multiplier(long n) { return -max_multiplier <= n && n <= max_multiplier; }

  /// Returns e such that both parts of the term's centre are at most 2^e in modulus.
  static long bound_exponent(const FastBall& x, const FastBall& y) {
    return x.exponent_ + y.exponent_ + 1;
  }
  static long bound_exponent(const FastBall& x, long n) {
    return x.exponent_ + std::bit_width(static_cast<std::uint64_t>(std::max(std::labs(n), 1L) - 1));
  }

  /// Chooses a unit that exceeds any sum of `count` terms with parts of at most 2^term_exponent.
  Accumulator(long term_exponent, std::size_t count)
      : exponent_(term_exponent + std::bit_width(count)) {}

  /// Adds sign x y. Truncating y to the sum's unit loses less than 2 ulp. The products of limbs i
  /// and j with i + j >= N are omitted: less than N - 1 ulp in the real part, and twice that in the
  /// imaginary one.
  [[gnu::always_inline]] void add(const FastBall& x, const FastBall& y, long sign) {
    const long shift = exponent_ - x.exponent_ - y.exponent_;
    Limbs re = shift_right(y.re_, shift), im = shift_right(y.im_, shift);
#pragma GCC unroll 7
    for (int k = 0; k < N; ++k) re[k] *= sign, im[k] *= sign;
#pragma GCC unroll 7
    for (int k = 0; k < N; ++k) {
      Column real = re_[k], imaginary = im_[k];
#pragma GCC unroll 7
      for (int i = 0; i <= k; ++i) {
        real += Column{x.re_[i]} * re[k - i] - Column{x.im_[i]} * im[k - i];
        imaginary += Column{x.re_[i]} * im[k - i] + Column{x.im_[i]} * re[k - i];
      }
      re_[k] = real, im_[k] = imaginary;
    }
    radius_ += (x.size_ * y.radius_ + x.radius_ * (y.size_ + y.radius_)) * power_of_two(-shift) +
               (2 + 2.25 * (N - 1)) * ulp;
  }

  /// Adds n x: exactly, unless x is below the last bit of the sum's first limb.
  [[gnu::always_inline]] void add(const FastBall& x, long n) {
    const long shift = exponent_ - x.exponent_;
    if (shift <= limb_bits) [[likely]] {
      add_limbs(x.re_, x.im_, n * (std::int64_t{1} << (limb_bits - shift)));
    } else {
      add_limbs(shift_right(x.re_, shift - limb_bits), shift_right(x.im_, shift - limb_bits), n);
      radius_ += 0.75 * ulp;
    }
    radius_ += x.radius_ * static_cast<double>(std::labs(n)) * power_of_two(-shift);
  }

  /// Adds (re + i im) factor / B, exactly. Limbs and factor are at most B in modulus.
  [[gnu::always_inline]] void add_limbs(const Limbs& re, const Limbs& im, std::int64_t factor) {
#pragma GCC unroll 7
    for (int k = 0; k < N; ++k) {
      re_[k] += Column{re[k]} * factor;
      im_[k] += Column{im[k]} * factor;
    }
  }
  void add_error(double units) { radius_ += units; }

  /// Must be called after every 8 terms, or a column may overflow.
  [[gnu::always_inline]] void propagate_carries() {
#pragma GCC unroll 7
    for (int k = N - 1; k > 0; --k) {
      re_[k - 1] += re_[k] >> limb_bits, re_[k] &= mask;
      im_[k - 1] += im_[k] >> limb_bits, im_[k] &= mask;
    }
  }

  /// Normalises the centre or the radius to the unit, and truncates each part by less than 1 ulp.
  [[gnu::always_inline]] FastBall round_sum() {
    propagate_carries();
    LongLimbs re = to_limbs(re_), im = to_limbs(im_);
    int shift = count_leading_sign_bits(re[0], im[0]);
    if (shift > limb_bits / 2) [[unlikely]] {
      shift = normalise_limbs(re, im);
    }
    FastBall z;
#pragma GCC unroll 7
    for (int k = 0; k < N; ++k) {
      const std::int64_t limb_mask = k == 0 ? -1 : mask;
      z.re_[k] = (re[k] << shift & limb_mask) | re[k + 1] >> (limb_bits - shift);
      z.im_[k] = (im[k] << shift & limb_mask) | im[k + 1] >> (limb_bits - shift);
    }
    z.exponent_ = exponent_ - shift;
    z.radius_ = round_up(radius_ * power_of_two(shift) + 1.5 * ulp);
    z.size_ = bound_modulus(z.re_[0], z.im_[0]);
    if (std::labs(z.exponent_) > exponent_limit) [[unlikely]] {
      return clamp_exponent(z);
    }
    return z;
  }

  /// The other limbs add less than 2^-60 to each part.
  static double bound_modulus(std::int64_t re, std::int64_t im) {
    const auto x = static_cast<double>(re), y = static_cast<double>(im);
    return std::sqrt(x * x + y * y) * (0x1p-60 + 0x1p-109) + 0x1p-59;
  }

  static FastBall clamp_exponent(const FastBall& z) {
    if (z.exponent_ > exponent_limit) return make_indeterminate();
    if (z.exponent_ >= -exponent_limit) return z;
    FastBall tiny;
    tiny.radius_ = z.abs_upper();
    return tiny;
  }

 private:
  __extension__ using Column = __int128;  // column k has the unit B^-(k + 2)
  using LongLimbs = std::array<std::int64_t, N + 1>;

  /// x 2^-shift, rounded down to a multiple of the ulp.
  [[gnu::always_inline]] static Limbs shift_right(Limbs x, long shift) {
    if (shift > limb_bits) [[unlikely]] {
      for (int moves = 0; moves < N && shift > limb_bits; ++moves, shift -= limb_bits) {
        x = shift_within_limb(x, limb_bits);
      }
      shift = std::min(shift, long{limb_bits});  // x is 0 or -1 ulp by then, and stays so
    }
    return shift_within_limb(x, shift);
  }
  [[gnu::always_inline]] static Limbs shift_within_limb(Limbs x, long shift) {
#pragma GCC unroll 7
    for (int k = N - 1; k > 0; --k) x[k] = x[k] >> shift | (x[k - 1] << (limb_bits - shift) & mask);
    x[0] >>= shift;
    return x;
  }

  [[gnu::always_inline]] static LongLimbs to_limbs(const std::array<Column, N>& columns) {
    LongLimbs limbs;
    limbs[0] = static_cast<std::int64_t>(columns[0] >> limb_bits);
#pragma GCC unroll 7
    for (int k = 0; k < N; ++k) limbs[k + 1] = static_cast<std::int64_t>(columns[k]) & mask;
    return limbs;
  }

  /// The maximum left shift that keeps both leading limbs in [-B, B).
  static int count_leading_sign_bits(std::int64_t re, std::int64_t im) {
    const auto used = static_cast<std::uint64_t>((re ^ (re >> 63)) | (im ^ (im >> 63)));
    return std::countl_zero(2 * used + 1) - 3;
  }

  /// Shifts left by entire limbs after cancellation, exactly, and returns the remaining shift.
  [[gnu::always_inline]] int normalise_limbs(LongLimbs& re, LongLimbs& im) {
    for (int moves = 0; moves < N && count_leading_sign_bits(re[0], im[0]) == limb_bits; ++moves) {
      if (!(radius_ < 0x1p-60)) break;
      re = shift_left_one_limb(re), im = shift_left_one_limb(im);
      radius_ *= 0x1p60;
      exponent_ -= limb_bits;
    }
    const auto radius_exponent =
        static_cast<int>(std::bit_cast<std::uint64_t>(radius_) >> 52) - 1022;
    return std::clamp(-radius_exponent, 0, count_leading_sign_bits(re[0], im[0]));
  }
  [[gnu::always_inline]] static LongLimbs shift_left_one_limb(const LongLimbs& x) {
    LongLimbs moved{};
    moved[0] = x[0] << limb_bits | x[1];
#pragma GCC unroll 7
    for (int k = 1; k < N; ++k) moved[k] = x[k + 1];
    return moved;
  }

  std::array<Column, N> re_{}, im_{};
  long exponent_;
  double radius_ = 0;
};

}  // namespace kerrball
