// Polynomials as sums of c_k T_k(t), for t in and near [-1, 1]. A polynomial with ball coefficients
// represents every polynomial whose coefficients lie in them.
#pragma once

#include <vector>

#include "kerrball/ball/complex.hpp"

namespace kerrball {

/// cos(j pi / degree) for j = 0, ..., degree: from 1 down to -1. The degree is at least 1.
std::vector<Real> chebyshev_nodes(long degree, Precision precision);

class ChebyshevPolynomial {
 public:
  /// `coefficients` starts at c_0. An empty vector is the zero polynomial.
  explicit ChebyshevPolynomial(std::vector<Complex> coefficients = {});
  /// The polynomial with these values, two or more, at chebyshev_nodes(values.size() - 1).
  static ChebyshevPolynomial interpolate(const std::vector<Complex>& values);

  /// Never empty.
  const std::vector<Complex>& coefficients() const { return coefficients_; }
  long degree() const { return std::ssize(coefficients_) - 1; }

  /// Encloses the values on the ball t, which may be wide and may lie outside [-1, 1].
  Complex operator()(const Complex& t) const;
  /// The values at chebyshev_nodes(degree()), for degree() >= 1: the inverse of interpolate().
  std::vector<Complex> evaluate_at_nodes() const;
  /// An exact upper bound of the sum of |c_k| for k >= first. With first = 0 it bounds the
  /// polynomial on [-1, 1]; otherwise, the error of truncated(first - 1).
  Real bound(long first = 0) const;

  ChebyshevPolynomial derivative() const;
  /// The terms of degree at most `degree`.
  ChebyshevPolynomial truncated(long degree) const;
  /// The exact polynomial of the coefficients' midpoints.
  ChebyshevPolynomial midpoint() const;
  /// The coefficients of 1, t, t^2, ... The conversion loses about 1.3 bits per degree.
  std::vector<Complex> to_monomials() const;

 private:
  std::vector<Complex> coefficients_;
};

ChebyshevPolynomial operator+(const ChebyshevPolynomial& p, const ChebyshevPolynomial& q);
ChebyshevPolynomial operator-(const ChebyshevPolynomial& p, const ChebyshevPolynomial& q);
ChebyshevPolynomial operator*(const ChebyshevPolynomial& p, const ChebyshevPolynomial& q);
ChebyshevPolynomial operator*(const Complex& z, const ChebyshevPolynomial& p);

}  // namespace kerrball
