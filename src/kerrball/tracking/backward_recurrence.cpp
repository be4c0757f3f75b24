#include "kerrball/tracking/backward_recurrence.hpp"

#include <gmp.h>

#include <algorithm>
#include <array>
#include <vector>

namespace kerrball::labelling {
namespace {

constexpr int limb_bits = GMP_NUMB_BITS;

/// A Gaussian integer with one limb per component.
struct ShortInteger {
  long re, im;
};

/// A Gaussian integer in two's complement. A ball is unsuitable: its radius would exceed its
/// midpoint after a thousand steps, and the required precision is unbounded.
class LongInteger {
 public:
  explicit LongInteger(long limbs) : size_(limbs), limbs_(2 * limbs) {}
  /// z 2^(limb_bits limb_index)
  LongInteger(long limbs, ShortInteger z, long limb_index) : LongInteger(limbs) {
    for (int i = 0; i < 2; ++i) {
      const long x = i == 0 ? z.re : z.im;
      part(i)[limb_index] = x;
      std::fill(part(i) + limb_index + 1, part(i) + size_, x < 0 ? -1 : 0);
    }
  }

  void clear() { std::fill(limbs_.begin(), limbs_.end(), 0); }
  void scale(long factor) {
    for (int i = 0; i < 2; ++i) mpn_mul_1(part(i), part(i), size_, factor);
  }
  void add_product(const LongInteger& z, ShortInteger w) {
    add_multiple(0, z.part(0), w.re);
    add_multiple(0, z.part(1), -w.im);
    add_multiple(1, z.part(0), w.im);
    add_multiple(1, z.part(1), w.re);
  }

  /// The number of limbs, excluding sign extension.
  long length() const { return std::max(length(0), length(1)); }
  void drop_limbs(long count) {
    for (int i = 0; i < 2; ++i) {
      std::copy(part(i) + count, part(i) + size_, part(i));
      std::fill(part(i) + size_ - count, part(i) + size_, part(i)[size_ - 1]);
    }
  }
  /// Divided by 2^(limb_bits length()).
  ComplexDouble get_leading_part() const {
    const long top = length();
    std::array<double, 2> x{};
    for (int i = 0; i < 2; ++i) {
      const bool is_negative = part(i)[top] != 0;
      for (long k = std::max(top - 2, 0L); k < top; ++k) {
        const mp_limb_t limb = is_negative ? ~part(i)[k] : part(i)[k];
        x[i] = std::ldexp(x[i] + static_cast<double>(limb), -limb_bits);
      }
      if (is_negative) x[i] = -x[i];
    }
    return {x[0], x[1]};
  }

 private:
  mp_limb_t* part(int i) { return limbs_.data() + i * size_; }
  const mp_limb_t* part(int i) const { return limbs_.data() + i * size_; }

  void add_multiple(int i, const mp_limb_t* x, long factor) {
    if (factor > 0) mpn_addmul_1(part(i), x, size_, factor);
    if (factor < 0) mpn_submul_1(part(i), x, size_, -factor);
  }
  long length(int i) const {
    long top = size_ - 1;
    while (top > 0 && part(i)[top - 1] == part(i)[size_ - 1]) --top;
    return top;
  }

  long size_;
  std::vector<mp_limb_t> limbs_;
};

/// The number of fraction bits with which values up to `size` fit in one limb.
int get_fraction_bits(double size) { return limb_bits - 3 - std::ilogb(size); }

ShortInteger to_fixed_point(ComplexDouble z, int fraction_bits) {
  return {std::lround(std::ldexp(z.real(), fraction_bits)),
          std::lround(std::ldexp(z.imag(), fraction_bits))};
}

}  // namespace

// Uses differences because a_n varies slowly: near a = 1 the direct form loses a factor depth^2.
LeaverState run_backward(const LeaverCoefficients& c, LeaverState state, long from, long to) {
  constexpr int rescale_bits = 400;
  constexpr double rescale = 0x1p-400;
  auto [value, difference, exponent] = state;
  for (long index = from; index > to; --index) {
    const auto n = static_cast<double>(index);
    difference = (n + 1) * (n + c.alpha) * difference + (c.slope * n + c.offset) * value;
    value = (n + c.beta) * (n + c.gamma) * value - difference;
    if (std::abs(value.real()) + std::abs(value.imag()) > 1 / rescale) {
      value *= rescale;
      difference *= rescale;
      exponent += rescale_bits;
    }
  }
  return {value, difference, exponent};
}

// The cancellation is sensitive to rounding in each step, but not to rounding the five parameters.
// These are rounded once to one limb, and each step is exact except for discarding low limbs.
LeaverState run_backward_multiprecision(const LeaverCoefficients& c, const LeaverState& state,
                                        long from, long bits) {
  const double largest = static_cast<double>(from + 1) * (1 + magnitude(c.slope)) +
                         magnitude(c.alpha) + magnitude(c.gamma) + magnitude(c.offset) + 4;
  const double state_size = std::abs(state.value) + std::abs(state.difference);
  if (!(largest < 1e15) || !std::isnormal(state_size)) return {NAN, NAN};
  const int fraction_bits = get_fraction_bits(largest);
  const long one = 1L << fraction_bits;
  const auto [alpha, beta, gamma, slope, offset] =
      std::array{to_fixed_point(c.alpha, fraction_bits), to_fixed_point(c.beta, fraction_bits),
                 to_fixed_point(c.gamma, fraction_bits), to_fixed_point(c.slope, fraction_bits),
                 to_fixed_point(c.offset, fraction_bits)};

  const long kept_limbs = (bits + limb_bits - 1) / limb_bits + 1;
  const long limbs = kept_limbs + 4;  // a step adds fewer than three; one stores the sign
  const int state_fraction_bits = get_fraction_bits(state_size);
  LongInteger value(limbs, to_fixed_point(state.value, state_fraction_bits), kept_limbs - 1);
  LongInteger difference(limbs, to_fixed_point(state.difference, state_fraction_bits),
                         kept_limbs - 1);
  LongInteger term(limbs);
  long exponent = state.exponent - state_fraction_bits - limb_bits * (kept_limbs - 1);
  for (long n = from; n >= 0; --n) {
    std::swap(term, difference);
    term.scale(n + 1);
    difference.clear();
    difference.add_product(term, {n * one + alpha.re, alpha.im});
    difference.add_product(value, {n * slope.re + offset.re, n * slope.im + offset.im});
    difference.scale(one);
    term.clear();
    term.add_product(value, {n * one + gamma.re, gamma.im});
    value.clear();
    value.add_product(term, {n * one + beta.re, beta.im});
    value.add_product(difference, {-1, 0});

    const long excess = std::max(std::max(value.length(), difference.length()) - kept_limbs, 0L);
    if (excess > 0) {
      value.drop_limbs(excess);
      difference.drop_limbs(excess);
    }
    exponent += limb_bits * excess - 2L * fraction_bits;
  }
  return {value.get_leading_part(), 0, exponent + limb_bits * value.length()};
}

}  // namespace kerrball::labelling
