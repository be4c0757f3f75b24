// Trial vectors for the largest singular values of (T - z)^-1, by Lanczos iteration in doubles on
// the triangular factor of a Schur form. Not trusted.
#pragma once

#include <complex>
#include <vector>

#include "kerrball/dynamics/resolvent/expansion.hpp"

namespace kerrball::resolvent {

struct LanczosTarget {
  /// The squared Frobenius norm of the shift.
  Real trace;
  /// The relative error allowed in the largest eigenvalue of M = S* S.
  double tolerance = 0;
  /// CholeskyBound::estimate_rounding_error().
  double cholesky_error = 0;
};

struct ApproxRitzBasis {
  /// As few as the bound needs. There are no columns if the doubles overflowed.
  Matrix vectors;
  /// If positive, the trace does not suffice, and this is the `target` for CholeskyBound.
  double cholesky_target = 0;
  /// The `deflation` for CholeskyBound.
  std::vector<std::complex<double>> deflation = {};
};

class ApproxLanczos {
 public:
  /// H = q t q*, approximately.
  ApproxLanczos(const Matrix& q, const Matrix& t);

  ApproxRitzBasis find_basis(const Shift& shift, const LanczosTarget& target) const;

 private:
  /// In column-major order.
  std::vector<std::complex<double>> q_, t_;
};

}  // namespace kerrball::resolvent
