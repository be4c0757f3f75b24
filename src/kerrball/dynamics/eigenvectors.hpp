// The eigenvectors of the collocation matrix, and what follows from them. These are statements
// about the matrix, not about Kerr. See docs/proofs/eigenvectors.md.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "kerrball/dynamics/initial_data.hpp"
#include "kerrball/dynamics/problem.hpp"
#include "kerrball/eigen/diagonalisation.hpp"
#include "kerrball/support/parallel.hpp"

namespace kerrball {

/// Throws BadInput if the problem is invalid, or its eigenvectors exceed the memory limit.
void require_diagonalisation_memory(const OperatorProblem& problem, long digits);

/// All eigenvalues M omega of i mu L, least damped first, with their eigenvectors. The first entry
/// of a right eigenvector that is proved to be non-zero is 1; normally that is Psi at
/// sigma = x = 1. Every ball satisfies has_digits(). Throws Unproved if an eigenvalue is repeated.
Eigendecomposition prove_matrix_eigenvectors(const OperatorProblem& problem, long digits,
                                             const Execution& execution = {});

/// The quantities to compute for each eigenvalue.
struct EigenvalueExtras {
  bool condition = false;
  std::optional<InitialData> initial_data = std::nullopt;

  bool empty() const { return !condition && !initial_data; }
};

struct MatrixExtras {
  /// |left| |right| / |left . right| in the energy norm. It satisfies has_relative_digits().
  std::optional<Real> condition = std::nullopt;
  /// The coefficient in the initial state of the eigenvector with Psi = 1 at sigma = x = 1. It
  /// satisfies has_relative_digits(), unless it contains 0: its radius is then below
  /// 10^-(2 digits + 10) times the largest entry of the state.
  std::optional<Complex> amplitude = std::nullopt;
  /// Why a requested quantity is absent.
  std::string cause = {};
};

/// One result for each of `omegas`, each of which must contain an eigenvalue M omega of the matrix.
std::vector<MatrixExtras> prove_matrix_extras(const OperatorProblem& problem,
                                              const EigenvalueExtras& extras,
                                              const std::vector<Complex>& omegas, long digits,
                                              const Execution& execution = {});

}  // namespace kerrball
