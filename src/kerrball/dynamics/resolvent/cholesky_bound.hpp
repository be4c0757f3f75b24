// Lower bounds of singular values of H - z, from a Cholesky factorisation in doubles with a bound
// on its rounding errors. See docs/proofs/pseudospectrum.md.
#pragma once

#include <complex>
#include <span>
#include <vector>

#include "kerrball/dynamics/resolvent/matrix_norms.hpp"

namespace kerrball::resolvent {

class CholeskyBound {
 public:
  /// `h` must be square.
  CholeskyBound(const Matrix& h, const eigen::Engine& engine);

  /// About how much rounding subtracts from the square of a bound.
  double estimate_rounding_error(std::complex<double> z) const;

  /// An exact lower bound, slightly below `target`, of the smallest singular value of H - z; or 0
  /// if the factorisation fails. If `deflation` is not empty, the bound is for the second smallest.
  /// It can be any vector with one entry per row, and should approximate the right singular vector
  /// of the smallest one, with a norm above `target`.
  Real bound_singular_value(const Complex& z, double target,
                            std::span<const std::complex<double>> deflation = {}) const;

 private:
  long rows_;
  /// H rounded to doubles, and the rounded H* H of that matrix. Both are in row-major order.
  std::vector<std::complex<double>> matrix_, gram_;
  /// Upper bounds of the Frobenius norms of these, and of their rounding errors.
  Magnitude matrix_norm_, gram_norm_, matrix_error_, gram_error_;
};

}  // namespace kerrball::resolvent
