// Matrices in the kernels' fixed-point format, and conversions to and from Arb.
#pragma once

#include <cstdlib>
#include <memory>
#include <vector>

#include "kerrball/ball/complex.hpp"
#include "kerrball/eigen/kernels/kernel.hpp"

namespace kerrball::eigen {

/// The minimum number of limbs, at least one, that store `bits` bits.
inline long bits_to_limbs(long bits) { return bits <= 0 ? 1 : (bits + limb_bits - 1) / limb_bits; }

/// Writes x / 2^exponent, which must be at most 1 in modulus, to within half an ulp.
void write_limbs(double* to, long stride, int limbs, arf_srcptr x, long exponent);
/// Sets x to the number times 2^exponent, exactly.
void read_limbs(arf_ptr x, const double* from, long stride, int limbs, long exponent);

/// A complex matrix, partitioned into panels of eight columns. A panel is one pack for each row.
class FixedMatrix {
 public:
  /// The zero matrix, padded to complete 8x8 tiles.
  FixedMatrix(long rows, long columns, int limbs);

  int limbs() const { return limbs_; }
  long panels() const { return panels_; }
  /// The number of doubles in one pack.
  long pack_size() const { return 2L * limbs_ * lanes; }
  double* pack(long panel, long row) { return data_.get() + offset(row, panel * lanes); }
  const double* pack(long panel, long row) const {
    return data_.get() + offset(row, panel * lanes);
  }

  /// Stores the midpoint of z / 2^exponent.
  void set(long i, long j, acb_srcptr z, long exponent = 0);
  void set_zero(long i, long j);
  FixedMatrix copy_diagonal_block(long first, long size) const;
  /// Sets z to the entry times 2^exponent, exactly.
  void get(acb_ptr z, long i, long j, long exponent = 0) const;
  /// Returns the entry, with a precision 16 bits above that of the limbs.
  Complex get(long i, long j) const;
  /// Whether both parts are at most `ulps` in modulus, which must be below B/2.
  bool is_within(long i, long j, double ulps) const;
  /// Adds `sign` times entry (0, 0) of `z` to the diagonal entries first..last.
  void add_to_diagonal(const FixedMatrix& z, int sign, long first, long last);

 private:
  struct Free {
    void operator()(double* data) const { std::free(data); }
  };

  long offset(long i, long j) const {
    return (j / lanes * padded_rows_ + i) * pack_size() + j % lanes;
  }

  int limbs_;
  long padded_rows_;
  long panels_;
  std::unique_ptr<double, Free> data_;
};

/// A linear combination of the rows of a FixedMatrix.
class RowCombination {
 public:
  explicit RowCombination(int limbs) : limbs_(limbs) {}

  long terms() const { return static_cast<long>(rows_.size()); }
  /// Adds a term whose factor is the midpoint of z / 2^exponent, unless that is zero.
  void add_term(long row, acb_srcptr z, long exponent);
  /// Adds the terms whose rows are at most `last_row`, on one panel, to the pack `sum`. The rows
  /// must have been added in increasing order.
  void add_to(double* sum, const FixedMatrix& matrix, long panel, long last_row,
              const Kernel& kernel) const;

 private:
  int limbs_;
  std::vector<double> scalars_;
  std::vector<int> rows_;
};

}  // namespace kerrball::eigen
