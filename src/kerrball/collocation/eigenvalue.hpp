// A proved statement about an eigenvalue of a collocation matrix. It does not bound the grid's
// error, so it is no statement about a Kerr mode.
#pragma once

#include <optional>
#include <utility>

#include "kerrball/ball/complex.hpp"

namespace kerrball {

class MatrixEigenvalue {
 public:
  /// The eigenvalue, as M omega.
  const Complex& omega() const { return omega_; }
  /// Its separation constant on the same grid, l(l+1) - s(s+1) at a = 0. QR gives none.
  const std::optional<Complex>& separation() const { return separation_; }
  /// In a complete spectrum, the number of eigenvalues in the ball, which is listed that many
  /// times.
  long multiplicity() const { return multiplicity_; }

 private:
  friend class DenseProof;
  friend class SeparatedProof;
  MatrixEigenvalue(Complex omega, std::optional<Complex> separation, long multiplicity,
                   unsigned long long origin = 0)
      : omega_(std::move(omega)),
        separation_(std::move(separation)),
        multiplicity_(multiplicity),
        origin_(origin) {}

  Complex omega_;
  std::optional<Complex> separation_;
  long multiplicity_;
  /// The identity of the separated equations that it solves, or 0 for a result of QR.
  unsigned long long origin_;
};

}  // namespace kerrball
