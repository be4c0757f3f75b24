// The 2 x 2 linear algebra of a Newton step, for complex balls and complex doubles.
#pragma once

#include <array>

#include "kerrball/ball/bounds.hpp"
#include "kerrball/ball/complex.hpp"

namespace kerrball {

/// Stored by rows.
template <class Number>
using Matrix2x2 = std::array<std::array<Number, 2>, 2>;

template <class Number>
Number determinant(const Matrix2x2<Number>& m) {
  return m[0][0] * m[1][1] - m[0][1] * m[1][0];
}

template <class Number>
Matrix2x2<Number> adjugate(const Matrix2x2<Number>& m) {
  return {{{m[1][1], -m[0][1]}, {-m[1][0], m[0][0]}}};
}

template <class Number>
std::array<Number, 2> multiply_2x2(const Matrix2x2<Number>& m, const std::array<Number, 2>& v) {
  return {m[0][0] * v[0] + m[0][1] * v[1], m[1][0] * v[0] + m[1][1] * v[1]};
}

/// Solves jacobian * correction = value; the next iterate is the current one minus the correction.
/// Not finite if the Jacobian is singular.
template <class Number>
std::array<Number, 2> compute_newton_correction(const Matrix2x2<Number>& jacobian,
                                                const std::array<Number, 2>& value) {
  const std::array<Number, 2> numerator = multiply_2x2(adjugate(jacobian), value);
  const Number denominator = determinant(jacobian);
  return {numerator[0] / denominator, numerator[1] / denominator};
}

/// An exact matrix near the inverse of the midpoint of `m`. Not finite if that is singular.
inline Matrix2x2<Complex> approx_inverse_2x2(Matrix2x2<Complex> m) {
  for (auto& row : m) row = {row[0].midpoint(), row[1].midpoint()};
  const Complex factor = 1 / determinant(m);
  Matrix2x2<Complex> inverse = adjugate(m);
  for (auto& row : inverse) {
    for (Complex& z : row) z = factor.is_finite() ? (z * factor).midpoint() : make_indeterminate();
  }
  return inverse;
}

}  // namespace kerrball
