// The interface between the untrusted search and the matrix. The search can only assemble the
// matrix, rescale it and test guesses, so a stored spectrum is always that of the source's matrix.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "kerrball/eigen/diagonalisation.hpp"
#include "kerrball/eigen/eigenvalues.hpp"
#include "kerrball/eigen/residuals.hpp"

namespace kerrball::eigen {

class Certifier {
 public:
  Certifier(MatrixSource source, const Engine& engine)
      : source_(std::move(source)), engine_(engine) {}

  /// Recomputes the enclosure of the matrix. Throws std::invalid_argument unless it is square.
  void assemble(Precision precision);
  /// Multiplies entry (i, j) by 2^(exponents[j] - exponents[i]): an exact similarity.
  void rescale(const std::vector<long>& exponents);
  /// Similar to the source's matrix.
  const Matrix& matrix() const { return matrix_; }
  /// The sum of the exponents of rescale() since the last assemble().
  const std::vector<long>& scale_exponents() const { return scale_exponents_; }

  /// Applies Gershgorin's theorem to `guess`. The residuals returned can be used to refine it.
  Residuals test_guess(const ApproxEigensystem& guess, long target_exponent);
  /// The result of the last test_guess(), or nullopt if it failed.
  const std::optional<std::vector<MatrixEnclosure>>& spectrum() const { return spectrum_; }

  /// The residuals of `guess` and, if their norms are below 2^target_exponent, the diagonalisation
  /// of the source's matrix.
  std::pair<Residuals, std::optional<Diagonalisation>> test_diagonalisation(
      const ApproxEigensystem& guess, long target_exponent) const;

 private:
  MatrixSource source_;
  Engine engine_;
  Matrix matrix_;
  std::vector<long> scale_exponents_;
  std::optional<std::vector<MatrixEnclosure>> spectrum_;
};

}  // namespace kerrball::eigen
