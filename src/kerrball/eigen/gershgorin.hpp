// The matrix certificate: Gershgorin's theorem on X^-1 A X. See docs/proofs/matrix-qr.md.
#pragma once

#include <optional>
#include <vector>

#include "kerrball/eigen/enclosure.hpp"
#include "kerrball/eigen/residuals.hpp"

namespace kerrball::eigen {

class GershgorinProof {
 public:
  /// Encloses the complete spectrum of every matrix that `residuals` covers, in the order of the
  /// guess. Returns nullopt if X is not proved invertible or a bound is not finite.
  static std::optional<std::vector<MatrixEnclosure>> enclose(const Residuals& residuals,
                                                             const Engine& engine);
};

}  // namespace kerrball::eigen
