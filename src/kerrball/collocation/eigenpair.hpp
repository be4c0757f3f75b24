// One eigenvalue of a collocation matrix, and its eigenvector, without the rest of the spectrum.
#pragma once

#include <vector>

#include "kerrball/collocation/eigenvalue.hpp"
#include "kerrball/collocation/problem.hpp"

namespace kerrball {

/// The eigenvalue that Newton's method reaches from a guess of (M omega, A), to has_digits().
/// Throws Unproved if it finds none within `search_radius` of the guessed M omega. The ball
/// contains at least one eigenvalue; only a complete spectrum shows that it contains no more.
MatrixEigenvalue prove_matrix_eigenvalue(const CollocationProblem& problem, const Complex& omega,
                                         const Complex& separation, long digits,
                                         double search_radius = 0.1);

/// Phi(sigma_i, x_j) = radial[i] angular[j], on the points of compute_lobatto_points(). Both
/// factors are 1 at index 0, so Phi(1, 1) = 1. Every ball satisfies has_digits().
struct MatrixEigenpair {
  MatrixEigenvalue eigenvalue;
  std::vector<Complex> radial;
  std::vector<Complex> angular;
};

/// As prove_matrix_eigenvalue(), with the eigenvector. Also throws Unproved if the eigenvector may
/// vanish at (1, 1).
MatrixEigenpair prove_matrix_eigenpair(const CollocationProblem& problem, const Complex& omega,
                                       const Complex& separation, long digits,
                                       double search_radius = 0.1);

}  // namespace kerrball
