#include "kerrball/eigen/fixed.hpp"

#include <algorithm>
#include <climits>
#include <cmath>
#include <cstdint>
#include <new>
#include <stdexcept>

#include <fmt/format.h>

namespace kerrball::eigen {
namespace {

static_assert(FLINT_BITS == 64);
constexpr std::int64_t radix = std::int64_t{1} << limb_bits;

/// The 64 bits of an integer from bit `position` up; the position may lie outside it.
inline std::uint64_t extract_bits(const mp_limb_t* words, long size, long position) {
  const auto get_word = [&](long i) { return i >= 0 && i < size ? words[i] : 0; };
  const long index = position >> 6;
  return static_cast<std::uint64_t>((__uint128_t{get_word(index + 1)} << 64 | get_word(index)) >>
                                    (position & 63));
}

/// The smallest e with |x| < 2^e, clamped to the range of long.
long binary_exponent(arf_srcptr x) {
  if (arf_is_special(x)) return arf_is_zero(x) ? LONG_MIN : LONG_MAX;
  if (!COEFF_IS_MPZ(ARF_EXP(x))) return ARF_EXP(x);
  return fmpz_sgn(ARF_EXPREF(x)) < 0 ? LONG_MIN : LONG_MAX;
}

/// Leaves a limb in [-B/2, B/2) in `column`, and returns the carry.
std::int64_t split_carry(std::int64_t& column) {
  const std::int64_t carry = (column + radix / 2) >> limb_bits;
  column -= carry * radix;
  return carry;
}

}  // namespace

void write_limbs(double* to, long stride, int limbs, arf_srcptr x, long exponent) {
  const long size_bits = binary_exponent(x);
  if (size_bits > exponent + 1) {
    throw std::logic_error(
        fmt::format("fixed-point overflow: x has the exponent {}, expected at most {}", size_bits,
                    exponent + 1));
  }
  if (size_bits < exponent - limbs * limb_bits) {
    for (int i = 0; i < limbs; ++i) to[i * stride] = 0;
    return;
  }
  const mp_limb_t* words = nullptr;
  mp_size_t size = 0;
  ARF_GET_MPN_READONLY(words, size, x);
  const std::int64_t sign = ARF_SGNBIT(x) ? -1 : 1;
  // The position in x's mantissa of the bit whose weight is one ulp.
  long position = 64 * size - (size_bits - exponent) - limbs * limb_bits;
  auto carry = static_cast<std::int64_t>(extract_bits(words, size, position - 1) & 1);
  for (int i = limbs - 1; i > 0; --i, position += limb_bits) {
    std::int64_t limb = carry + (extract_bits(words, size, position) & (radix - 1));
    carry = split_carry(limb);
    to[i * stride] = static_cast<double>(sign * limb);
  }
  const std::int64_t first = carry + extract_bits(words, size, position);
  to[0] = static_cast<double>(sign * first);
}

void read_limbs(arf_ptr x, const double* from, long stride, int limbs, long exponent) {
  int first = 0;
  while (first < limbs && from[first * stride] == 0) ++first;
  if (first == limbs) return arf_zero(x);
  // The leading non-zero limb determines the sign.
  const std::int64_t sign = from[first * stride] < 0 ? -1 : 1;
  mp_limb_t words[max_limbs + 1];
  long size = 0;
  __int128_t pending = 0;
  int filled = 0;
  for (int i = limbs - 1; i >= first; --i, filled += limb_bits) {
    if (filled >= 64) {
      words[size++] = static_cast<mp_limb_t>(pending);
      pending >>= 64;
      filled -= 64;
    }
    pending += __int128_t{sign * static_cast<std::int64_t>(from[i * stride])} << filled;
  }
  words[size++] = static_cast<mp_limb_t>(pending);
  words[size++] = static_cast<mp_limb_t>(pending >> 64);
  while (words[size - 1] == 0) --size;
  arf_set_mpn(x, words, size, sign < 0);
  arf_mul_2exp_si(x, x, exponent - limbs * limb_bits);
}

FixedMatrix::FixedMatrix(long rows, long columns, int limbs)
    : limbs_(limbs),
      padded_rows_((rows + lanes - 1) / lanes * lanes),
      panels_((columns + lanes - 1) / lanes) {
  const long size = std::max(1L, panels_ * padded_rows_) * pack_size();
  data_.reset(static_cast<double*>(std::aligned_alloc(64, size * sizeof(double))));
  if (!data_) throw std::bad_alloc();
  std::fill_n(data_.get(), size, 0.0);
}

void FixedMatrix::set(long i, long j, acb_srcptr z, long exponent) {
  double* re = data_.get() + offset(i, j);
  write_limbs(re, lanes, limbs_, arb_midref(acb_realref(z)), exponent);
  write_limbs(re + limbs_ * lanes, lanes, limbs_, arb_midref(acb_imagref(z)), exponent);
}

void FixedMatrix::set_zero(long i, long j) {
  double* entry = data_.get() + offset(i, j);
  for (int k = 0; k < 2 * limbs_; ++k) entry[k * lanes] = 0;
}

FixedMatrix FixedMatrix::copy_diagonal_block(long first, long size) const {
  FixedMatrix block(size, size, limbs_);
  for (long i = 0; i < size; ++i) {
    for (long j = 0; j < size; ++j) {
      const double* from = data_.get() + offset(first + i, first + j);
      double* to = block.data_.get() + block.offset(i, j);
      for (int k = 0; k < 2 * limbs_; ++k) to[k * lanes] = from[k * lanes];
    }
  }
  return block;
}

void FixedMatrix::get(acb_ptr z, long i, long j, long exponent) const {
  const double* re = data_.get() + offset(i, j);
  read_limbs(arb_midref(acb_realref(z)), re, lanes, limbs_, exponent);
  read_limbs(arb_midref(acb_imagref(z)), re + limbs_ * lanes, lanes, limbs_, exponent);
  mag_zero(arb_radref(acb_realref(z)));
  mag_zero(arb_radref(acb_imagref(z)));
}

Complex FixedMatrix::get(long i, long j) const {
  Complex z(0, limbs_ * limb_bits + 16);
  get(z.raw(), i, j);
  return z;
}

bool FixedMatrix::is_within(long i, long j, double ulps) const {
  const double* entry = data_.get() + offset(i, j);
  for (int k = 0; k < 2 * limbs_; ++k) {
    const bool last = k == limbs_ - 1 || k == 2 * limbs_ - 1;
    if (std::abs(entry[k * lanes]) > (last ? ulps : 0)) return false;
  }
  return true;
}

void FixedMatrix::add_to_diagonal(const FixedMatrix& z, int sign, long first, long last) {
  for (long i = first; i <= last; ++i) {
    for (const int part : {0, limbs_ * lanes}) {
      double* to = data_.get() + offset(i, i) + part;
      const double* from = z.data_.get() + part;
      std::int64_t carry = 0;
      for (int k = limbs_ - 1; k >= 0; --k) {
        auto limb = carry + static_cast<std::int64_t>(to[k * lanes] + sign * from[k * lanes]);
        if (k > 0) carry = split_carry(limb);
        to[k * lanes] = static_cast<double>(limb);
      }
    }
  }
}

void RowCombination::add_term(long row, acb_srcptr z, long exponent) {
  if (arf_is_zero(arb_midref(acb_realref(z))) && arf_is_zero(arb_midref(acb_imagref(z)))) return;
  rows_.push_back(static_cast<int>(row));
  scalars_.resize(scalars_.size() + 3 * limbs_);
  double* re = &scalars_[scalars_.size() - 3 * limbs_];
  double* im = re + limbs_;
  write_limbs(re, 1, limbs_, arb_midref(acb_realref(z)), exponent);
  write_limbs(im, 1, limbs_, arb_midref(acb_imagref(z)), exponent);
  for (int i = 0; i < limbs_; ++i) im[limbs_ + i] = re[i] + im[i];
}

void RowCombination::add_to(double* sum, const FixedMatrix& matrix, long panel, long last_row,
                            const Kernel& kernel) const {
  const long count = std::upper_bound(rows_.begin(), rows_.end(), last_row) - rows_.begin();
  const long step = column_capacity / limbs_;
  for (long t = 0; t < count; t += step) {
    kernel.add_products(limbs_, sum, &scalars_[3 * limbs_ * t], &rows_[t],
                        std::min(step, count - t), matrix.pack(panel, 0));
  }
}

}  // namespace kerrball::eigen
