// From a guess of (s, A) to a proved eigenvalue. It only configures Newton's method.
#pragma once

#include <optional>

#include "kerrball/collocation/eigenvalue.hpp"
#include "kerrball/collocation/separable/system.hpp"

namespace kerrball {

/// Whether Newton's method begins in doubles, which is faster but cannot separate close roots.
enum class NewtonStart { in_doubles, in_balls };

/// The eigenvalue to which Newton's method converges, with omega and A satisfying
/// has_stable_digits(). Returns nullopt if it does not converge to a simple root.
std::optional<MatrixEigenvalue> prove_separated_root(const SeparatedSystem& system,
                                                     const ComplexPair& guess, long digits,
                                                     NewtonStart start);

}  // namespace kerrball
