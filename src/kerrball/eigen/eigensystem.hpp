// Approximations of all eigenvalues and eigenvectors. Not trusted.
#pragma once

#include <vector>

#include "kerrball/ball/matrix.hpp"
#include "kerrball/eigen/engine.hpp"
#include "kerrball/eigen/schur.hpp"

namespace kerrball::eigen {

/// A X = X diag(values) and Y X = I, approximately. All balls have radius 0.
struct ApproxEigensystem {
  std::vector<Complex> values;
  Matrix right;    ///< X, whose columns have norms slightly below 1
  Matrix left;     ///< Y
  long error = 0;  ///< about log2 of the largest entry of X^-1 A X - diag(values)
};

/// Computed from the Schur form at `limbs` limbs. The matrix must be finite and square.
ApproxEigensystem approx_eigensystem(const Matrix& a, int limbs, const Engine& engine);
ApproxEigensystem approx_eigensystem(ApproxSchur schur, int limbs, const Engine& engine);

}  // namespace kerrball::eigen
