// A dense matrix of complex balls, with one precision for all entries.
#pragma once

#include "kerrball/ball/complex.hpp"

namespace kerrball {

class Matrix {
 public:
  Matrix() : Matrix(0, 0, 2) {}
  /// The zero matrix.
  Matrix(long rows, long columns, Precision precision) : precision_(precision) {
    acb_mat_init(value_, rows, columns);
  }
  Matrix(const Matrix& other) : Matrix(other.rows(), other.columns(), other.precision_) {
    acb_mat_set(value_, other.value_);
  }
  Matrix(Matrix&& other) noexcept : Matrix(0, 0, other.precision_) {
    acb_mat_swap(value_, other.value_);
  }
  Matrix& operator=(Matrix other) noexcept {
    acb_mat_swap(value_, other.value_);
    precision_ = other.precision_;
    return *this;
  }
  ~Matrix() { acb_mat_clear(value_); }

  static Matrix identity(long size, Precision precision);

  long rows() const { return acb_mat_nrows(value_); }
  long columns() const { return acb_mat_ncols(value_); }
  Precision precision() const { return precision_; }

  /// Returns a copy of an entry; entry() returns a pointer to it.
  Complex get(long i, long j) const { return Complex::from_raw(entry(i, j), precision_); }
  void set(long i, long j, const Complex& z) { acb_set(entry(i, j), z.raw()); }
  acb_ptr entry(long i, long j) { return acb_mat_entry(value_, i, j); }
  acb_srcptr entry(long i, long j) const { return acb_mat_entry(value_, i, j); }

  acb_mat_struct* raw() { return value_; }
  const acb_mat_struct* raw() const { return value_; }

 private:
  acb_mat_t value_;
  Precision precision_;
};

Matrix operator+(const Matrix& a, const Matrix& b);
Matrix operator-(const Matrix& a, const Matrix& b);
Matrix operator*(const Matrix& a, const Matrix& b);
Matrix operator*(const Complex& z, const Matrix& a);

}  // namespace kerrball
