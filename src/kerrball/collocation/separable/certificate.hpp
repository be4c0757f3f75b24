// Converts zeros of F(s, A) to eigenvalues of the collocation matrix. Each result records its
// system. See docs/proofs/matrix-separation.md.
#pragma once

#include <optional>

#include "kerrball/analytic/krawczyk.hpp"
#include "kerrball/collocation/eigenvalue.hpp"
#include "kerrball/collocation/separable/system.hpp"

namespace kerrball {

class SeparatedProof {
 public:
  /// Returns nullopt unless `zero` is a zero of the two determinants of `system`.
  static std::optional<MatrixEigenvalue> make_eigenvalue(const SeparatedSystem& system,
                                                         const Zero& zero);

  /// The eigenvalue 0, with A = 0, where the coefficients show exactly that it is at least double:
  /// for a scalar field with m = 0 at |a| = 1.
  static std::optional<MatrixEigenvalue> prove_double_zero(const SeparatedSystem& system);

  /// Whether one of the two functions above constructed `value` from `system`.
  static bool is_eigenvalue_of(const SeparatedSystem& system, const MatrixEigenvalue& value);
};

}  // namespace kerrball
