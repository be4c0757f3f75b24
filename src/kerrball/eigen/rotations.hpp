// Givens rotations of adjacent rows, batched so that they can be applied panel by panel.
#pragma once

#include <vector>

#include "kerrball/eigen/fixed.hpp"

namespace kerrball::eigen {

/// A sequence of rotations G_0, G_1, ...
class Rotations {
 public:
  Rotations(int limbs, const Kernel& kernel) : limbs_(limbs), kernel_(&kernel) {}

  long size() const { return static_cast<long>(rows_.size()); }
  const Kernel& kernel() const { return *kernel_; }
  void clear();

  /// Appends the rotation of rows `row` and `row + 1` that zeroes entry (row + 1, column), and
  /// applies it to that column's panel.
  void eliminate(FixedMatrix& a, long row, long column);

  /// a <- G a on one panel, for the rotations from `first` on.
  void apply_to_rows(FixedMatrix& a, long panel, long first = 0) const;

  /// a <- a G^H on the rows 8 strip, ..., 8 strip + 7, for the rotations from `first` on, which
  /// must act on increasing or on decreasing rows. `scratch` is one panel with a's rows and limbs.
  void apply_to_columns(FixedMatrix& a, long strip, long first, FixedMatrix& scratch) const;

 private:
  void append(const FixedMatrix& a, long row, long column);

  int limbs_;
  const Kernel* kernel_;
  std::vector<double> factors_;
  std::vector<int> rows_;
  Complex x_, y_, s_;  // reused to avoid allocations
  Real xx_, scale_, c_;
};

}  // namespace kerrball::eigen
