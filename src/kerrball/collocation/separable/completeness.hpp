// The proof that a list of enclosures is the complete spectrum. Each ball contains at least its
// multiplicity of eigenvalues; if the balls are disjoint and these sum to the number of rows, each
// contains exactly that many and there are no others.
#pragma once

#include <vector>

#include "kerrball/collocation/eigenvalue.hpp"
#include "kerrball/collocation/separable/system.hpp"

namespace kerrball {

/// The indices, in order, of the balls that may intersect another.
std::vector<std::size_t> find_overlapping_eigenvalues(const std::vector<MatrixEigenvalue>& found);

/// `found`, with each ball repeated by its multiplicity. Throws Unproved unless it is the complete
/// spectrum and every ball was proved from `system`.
std::vector<MatrixEigenvalue> prove_spectrum_complete(const std::vector<MatrixEigenvalue>& found,
                                                      const SeparatedSystem& system);

}  // namespace kerrball
