#include "kerrball/ball/matrix.hpp"

#include <algorithm>
#include <stdexcept>

#include <fmt/format.h>

namespace kerrball {
namespace {

template <auto operation>
Matrix combine_matrices(const Matrix& a, const Matrix& b, bool has_compatible_shapes) {
  if (!has_compatible_shapes) {
    throw std::invalid_argument(fmt::format("incompatible matrix shapes: a is {}x{} and b is {}x{}",
                                            a.rows(), a.columns(), b.rows(), b.columns()));
  }
  Matrix result(a.rows(), b.columns(), std::max(a.precision(), b.precision()));
  operation(result.raw(), a.raw(), b.raw(), result.precision());
  return result;
}

bool has_same_shape(const Matrix& a, const Matrix& b) {
  return a.rows() == b.rows() && a.columns() == b.columns();
}

}  // namespace

Matrix Matrix::identity(long size, Precision precision) {
  Matrix result(size, size, precision);
  acb_mat_one(result.raw());
  return result;
}

Matrix operator+(const Matrix& a, const Matrix& b) {
  return combine_matrices<acb_mat_add>(a, b, has_same_shape(a, b));
}

Matrix operator-(const Matrix& a, const Matrix& b) {
  return combine_matrices<acb_mat_sub>(a, b, has_same_shape(a, b));
}

Matrix operator*(const Matrix& a, const Matrix& b) {
  return combine_matrices<acb_mat_mul>(a, b, a.columns() == b.rows());
}

Matrix operator*(const Complex& z, const Matrix& a) {
  Matrix result(a.rows(), a.columns(), std::max(a.precision(), z.precision()));
  acb_mat_scalar_mul_acb(result.raw(), a.raw(), z.raw(), result.precision());
  return result;
}

}  // namespace kerrball
