// Every eigenvalue of a collocation matrix, each in a proved ball.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "kerrball/collocation/eigenvalue.hpp"
#include "kerrball/collocation/problem.hpp"
#include "kerrball/eigen/eigenvalues.hpp"
#include "kerrball/support/parallel.hpp"

namespace kerrball {

enum class Solver { separable, qr };

inline std::string_view to_string(Solver solver) {
  return solver == Solver::qr ? "qr" : "separable";
}

struct MatrixSpectrum {
  /// All 2 n1 n2, least damped first. Each ball satisfies has_digits().
  std::vector<MatrixEigenvalue> eigenvalues;
  /// The solver that produced the proof.
  Solver solver = Solver::separable;
  /// Why the separable solver fell back to QR; empty if it did not.
  std::string fallback_reason;
};

/// Throws BadInput if the problem is invalid or exceeds the memory limit.
void require_feasible(const CollocationProblem& problem, long digits, Solver solver);

/// Chooses the working precision automatically. `previous`, the spectrum at the last spin of a
/// sweep, only supplies guesses. Throws BadInput as require_feasible() does, and Unproved.
MatrixSpectrum prove_matrix_spectrum(const CollocationProblem& problem, long digits,
                                     Solver solver = Solver::separable,
                                     const Execution& execution = {},
                                     const MatrixSpectrum* previous = nullptr);

/// By QR, for any collocation matrix whose eigenvalues are M omega, such as a perturbed one.
MatrixSpectrum prove_dense_spectrum(const MatrixSource& frequency_matrix, long digits,
                                    const Execution& execution = {});

/// Orders by damping, then by Re omega. The damping is rounded to float, so that a mirror pair
/// ties.
std::pair<float, double> get_damping_sort_key(const Complex& omega);

}  // namespace kerrball
