// The perturbed collocation matrices, in balls that shrink as the precision grows.
#pragma once

#include "kerrball/collocation/operator.hpp"
#include "kerrball/dynamics/problem.hpp"

namespace kerrball {

/// w, L1 - V and L2.
CollocatedPencil collocate(const OperatorProblem& problem, Precision precision);

/// L, with du/dtau = L u for u = (Psi, dPsi/dtau).
Matrix build_operator_matrix(const OperatorProblem& problem, Precision precision);

/// i mu L, with mu = M / r_plus. Its eigenvalues are M omega.
Matrix build_frequency_matrix(const OperatorProblem& problem, Precision precision);

/// Whether every entry satisfies has_digits().
bool has_digits(const Matrix& a, long digits);

}  // namespace kerrball
