// The search for the complete spectrum in the separated equations, with no matrix. It is not
// trusted.
#pragma once

#include <vector>

#include "kerrball/collocation/eigenvalue.hpp"
#include "kerrball/collocation/separable/system.hpp"
#include "kerrball/support/parallel.hpp"

namespace kerrball {

/// Attempts to enclose all 2 n1 n2 eigenvalues in disjoint balls; prove_spectrum_complete() checks
/// the result. `nearby`, if it has 2 n1 n2 entries, supplies the initial guesses.
std::vector<MatrixEigenvalue> find_eigenvalues(const SeparatedSystem& system, long digits,
                                               const Execution& execution,
                                               const std::vector<MatrixEigenvalue>* nearby);

/// The estimated memory of find_eigenvalues(), in bytes.
double estimate_separable_memory(const Grid& grid, long digits);

}  // namespace kerrball
