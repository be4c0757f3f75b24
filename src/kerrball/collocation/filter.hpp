// The paper's two-grid filter: an eigenvalue that a coarser grid reproduces is likely a mode. This
// is an estimate, never a proof.
#pragma once

#include <vector>

#include "kerrball/collocation/eigenvalue.hpp"
#include "kerrball/collocation/problem.hpp"

namespace kerrball {

/// Throws BadInput unless `coarse` has fewer points than `fine` in sigma, and no more in x.
void require_coarser(const Grid& coarse, const Grid& fine);

/// For each eigenvalue of `fine`, the minimum of |1 - omega_coarse / omega| over `coarse`, which
/// must not be empty. If the ball omega contains 0, the minimum of |omega_coarse - omega|.
std::vector<double> compute_grid_differences(const std::vector<MatrixEigenvalue>& fine,
                                             const std::vector<MatrixEigenvalue>& coarse);

}  // namespace kerrball
