// The condition numbers of eigenvalues in the energy norm.
#pragma once

#include <vector>

#include "kerrball/dynamics/problem.hpp"
#include "kerrball/eigen/diagonalisation.hpp"
#include "kerrball/support/parallel.hpp"

namespace kerrball {

/// Encloses sqrt(x* G x) sqrt(y G^-1 y*) for the right and left eigenvectors x and y of each index.
/// Rounding aims at a relative error of 2^-bits. Not finite if G is too ill conditioned for that.
std::vector<Real> enclose_condition_numbers(const OperatorProblem& problem,
                                            const Eigendecomposition& system,
                                            const std::vector<long>& indices, long bits,
                                            const Execution& execution);

}  // namespace kerrball
