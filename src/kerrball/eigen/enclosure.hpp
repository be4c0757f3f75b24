// A proved statement about the eigenvalues of a matrix.
#pragma once

#include <utility>

#include "kerrball/ball/complex.hpp"

namespace kerrball {

namespace eigen {
class GershgorinProof;
}

/// A ball that contains an eigenvalue of a matrix. A spectrum lists one for each row. A cluster of
/// k eigenvalues that the proof does not separate is listed as k copies of one ball, which contains
/// exactly k, counted with multiplicity. Different balls of a spectrum are disjoint.
class MatrixEnclosure {
 public:
  const Complex& ball() const { return ball_; }
  /// The number of eigenvalues in the ball.
  long multiplicity() const { return multiplicity_; }

 private:
  friend class eigen::GershgorinProof;
  MatrixEnclosure(Complex ball, long multiplicity)
      : ball_(std::move(ball)), multiplicity_(multiplicity) {}

  Complex ball_;
  long multiplicity_;
};

}  // namespace kerrball
