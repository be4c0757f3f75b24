// Compares mixing coefficients with published values, and tests their symmetries.
#pragma once

#include <string>
#include <vector>

#include "verify/comparison.hpp"

namespace kerrball::verify {

/// Compares a file of reference/published/mixing. Throws BadInput if it is malformed.
Comparison compare_published_mixing(const std::string& path, const Execution& execution);

/// Tests each symmetry on each mode, and that the coefficients are those of the harmonic at a
/// omega.
Comparisons compare_mixing_symmetries(const std::vector<Case>& modes, const Execution& execution);

}  // namespace kerrball::verify
