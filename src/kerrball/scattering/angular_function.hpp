// The angular factor of a Kerr mode's eigenfunction. See docs/proofs/eigenfunction.md.
#pragma once

#include <vector>

#include "kerrball/modes/prove.hpp"

namespace kerrball {

/// Encloses S(x) / ((1 + x)^(|m - s|/2) (1 - x)^(|m + s|/2)), normalised to 1 at x = 1; not finite
/// outside [-1, 1]. `bits` is a target: the radii also depend on those of the mode.
std::vector<Complex> evaluate_angular_function(const KerrEnclosure& mode,
                                               const std::vector<Real>& x, Precision bits);

}  // namespace kerrball
