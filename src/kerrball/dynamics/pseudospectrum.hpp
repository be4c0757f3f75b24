// The pseudospectrum of a collocation matrix: epsilon = 1 / |(i mu L - M omega)^-1|, in the norm of
// gram.hpp. These are statements about the matrix, not about the Kerr operator.
#pragma once

#include <span>

#include "kerrball/dynamics/problem.hpp"
#include "kerrball/dynamics/resolvent/singular_values.hpp"

namespace kerrball {

inline constexpr int max_epsilon_digits = 1000;
/// The limit on |Re M omega| and |Im M omega|.
inline constexpr int max_frequency_part = 1000000;

/// H = U (i mu L) U^-1, where G = U* U is the Gram matrix and U is upper triangular. Its 2-norm is
/// the operator norm of i mu L. The balls shrink as the precision grows, and may not be finite.
Matrix build_orthonormal_frequency_matrix(const OperatorProblem& problem, Precision precision,
                                          const Execution& execution = {});

/// Throws BadInput if the problem is invalid, or it, a frequency or `digits` exceeds its limit.
void validate_epsilon_request(const OperatorProblem& problem,
                              std::span<const ComplexRational> frequencies, long digits);

/// Encloses epsilon at each frequency M omega. Throws as validate_epsilon_request() does, and
/// Unproved.
resolvent::SingularValueMap enclose_epsilons(const OperatorProblem& problem,
                                             std::span<const ComplexRational> frequencies,
                                             long digits, const Execution& execution = {});

}  // namespace kerrball
