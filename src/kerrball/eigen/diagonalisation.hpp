// A proved diagonalisation up to a small residual. See docs/proofs/eigenvectors.md.
#pragma once

#include <vector>

#include "kerrball/ball/magnitude.hpp"
#include "kerrball/ball/matrix.hpp"

namespace kerrball {

namespace eigen {
class Certifier;
class Residuals;
struct ApproxEigensystem;
}  // namespace eigen

/// Every eigenvalue is in one of `values`. If column k of `right` is finite, values[k] contains
/// exactly one eigenvalue, which is simple; that column and row k of `left` then contain its
/// eigenvectors, and their product, without conjugation, is 1.
struct Eigendecomposition {
  std::vector<Complex> values;
  Matrix right;
  Matrix left;

  bool is_simple(long k) const { return acb_is_finite(right.entry(0, k)) != 0; }
};

/// A = X (D + G) X^-1, where D is diagonal and G is small. Eigenvalues may be repeated.
class Diagonalisation {
 public:
  /// The diagonal of D.
  const std::vector<Complex>& values() const { return values_; }
  /// X.
  const Matrix& right() const { return right_; }
  /// Encloses X^-1.
  const Matrix& inverse() const { return inverse_; }
  /// Bounds the 1-, 2- and infinity-norms of G.
  const Magnitude& residual_bound() const { return residual_bound_; }

  Eigendecomposition enclose_eigenvectors() const;

 private:
  friend class eigen::Certifier;
  /// `residuals` are those of `guess` for the matrix A_ij 2^(exponents[j] - exponents[i]).
  Diagonalisation(const eigen::ApproxEigensystem& guess, const eigen::Residuals& residuals,
                  const std::vector<long>& exponents);

  std::vector<Complex> values_;
  Matrix right_;
  Matrix inverse_;
  Magnitude residual_bound_;
};

}  // namespace kerrball
