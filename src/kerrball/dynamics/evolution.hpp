// The exact solution u(t) = exp(mu t L) u(0) of the equation on a grid. It is a statement about the
// matrix, and does not bound the grid's error. See docs/proofs/eigenvectors.md.
#pragma once

#include <vector>

#include "kerrball/dynamics/initial_data.hpp"
#include "kerrball/dynamics/problem.hpp"
#include "kerrball/eigen/eigenvalues.hpp"

namespace kerrball {

inline constexpr long max_evolution_time = 1000000000;

struct MatrixEvolution {
  /// Entry (i, k) encloses functional k of u(times[i]). If the limit of precision was reached, some
  /// entries do not satisfy has_digits().
  Matrix values;
  /// About the largest Im M omega of the matrix.
  double approx_growth_rate = 0;
};

/// Throws BadInput unless each time is from 0 to max_evolution_time.
void validate_times(const std::vector<Rational>& times);

/// Row i xs.size() + j maps u to the value of its polynomial Psi at (sigmas[i], xs[j]).
Matrix build_point_functionals(const Grid& grid, const std::vector<Rational>& sigmas,
                               const std::vector<Rational>& xs, Precision precision);

/// Applies each row of `functionals` to u(t), with t in units of M. Throws BadInput and Unproved.
MatrixEvolution evolve_functionals(const OperatorProblem& problem, const InitialData& data,
                                   const MatrixSource& functionals,
                                   const std::vector<Rational>& times, long digits,
                                   const Execution& execution = {});

}  // namespace kerrball
