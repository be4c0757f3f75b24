// The choice of precisions and guesses for a Diagonalisation. Not trusted.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "kerrball/eigen/certifier.hpp"

namespace kerrball {

class Diagonaliser {
 public:
  /// The matrix must have at least one row.
  explicit Diagonaliser(MatrixSource source, const Execution& execution = {})
      : engine_{execution}, certifier_(std::move(source), engine_) {}

  /// The residual bound is at most 2^-bits, and is smaller by about the condition number of X, so
  /// that quantities derived from the result have absolute errors near 2^-bits. A later call
  /// refines the previous result. Throws Unproved at the limits of precision and memory, which a
  /// matrix that is not diagonalisable reaches.
  Diagonalisation compute(long bits);

 private:
  std::optional<Diagonalisation> refine_guess(long bits);

  eigen::Engine engine_;
  eigen::Certifier certifier_;
  long schur_limbs_ = 0;
  std::optional<eigen::ApproxEigensystem> guess_;
};

}  // namespace kerrball
