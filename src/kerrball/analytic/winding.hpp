// The change of a function's argument along a path, and the winding number of a closed path.
#pragma once

#include <optional>

#include "kerrball/analytic/chebyshev_polynomial.hpp"

namespace kerrball {

/// Encloses the change of arg f(t) from t = -1 to 1, for every continuous f within `error` of the
/// polynomial. Returns nullopt unless every such f is proved to have no zero.
std::optional<Real> enclose_argument_change(const ChebyshevPolynomial& polynomial,
                                            const Real& error);

/// Returns angle / (2 pi) if the ball contains exactly one multiple of 2 pi.
std::optional<long> count_turns(const Real& angle);

}  // namespace kerrball
