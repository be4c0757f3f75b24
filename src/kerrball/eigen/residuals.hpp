// The residuals of an approximate diagonalisation, used by the proof and by Newton's method.
#pragma once

#include "kerrball/eigen/eigensystem.hpp"

namespace kerrball::eigen {

/// With D = diag(values), encloses F = Y (A X - X D) and E = I - Y X for every A in the balls `a`.
/// If I - E is invertible, so is X, and X^-1 A X = D + (I - E)^-1 F.
class Residuals {
 public:
  /// Rounding adds to F about the maximum of 2^target_exponent and the square of the guess's error.
  /// In E it is at most about the maximum of that square and 2^inverse_exponent.
  /// The enclosures are valid for any guess of the correct dimensions.
  Residuals(const Matrix& a, const ApproxEigensystem& guess, long target_exponent,
            const Engine& engine, long inverse_exponent = -16);

  const std::vector<Complex>& values() const { return values_; }
  const Matrix& f() const { return f_; }
  const Matrix& e() const { return e_; }

  /// Binary exponents: of the norms of A, Y and F, and of the rounding that was allowed in F.
  struct Sizes {
    long a, y, f, tolerance;
  };
  const Sizes& sizes() const { return sizes_; }

 private:
  std::vector<Complex> values_;
  Matrix f_;
  Matrix e_;
  Sizes sizes_{};
};

}  // namespace kerrball::eigen
