// One axis's collocation matrix in the bases that make it banded. It maps the coefficients of a
// polynomial in Chebyshev's T_k to those, in U_k, of the interpolant of the operator's result. Both
// changes of basis are invertible, so it is singular exactly when the collocation matrix is.
#pragma once

#include "kerrball/collocation/chebyshev.hpp"
#include "kerrball/collocation/coefficients.hpp"
#include "kerrball/collocation/separable/determinant.hpp"

namespace kerrball {

/// R(s) - A on the sigma axis, T(s) + A on the x axis.
class BandPencil {
 public:
  /// Throws Unproved if a coefficient's degree is too high for the band.
  BandPencil(const Pencil& pencil, Axis axis, int n, Precision precision);

  int size() const { return static_cast<int>(terms_.rows() / band_width); }
  /// One term of the entry in column row - lower_bandwidth + band_index; 0 outside the matrix.
  Complex term(int row, int band_index, int term) const {
    return terms_.get(row * band_width + band_index, term);
  }

  /// The band at (s, A): one row of band_width entries for each row of the matrix.
  Matrix entries(const Complex& s, const Complex& separation) const;
  Complex determinant(const Complex& s, const Complex& separation) const {
    return determinant_(s, separation);
  }

 private:
  void add(int row, int column, int term, const Complex& value);

  Matrix terms_;
  BandDeterminant determinant_;
};

}  // namespace kerrball
