// The symmetries of docs/reference/conventions.md, in the Kerr modes and in the collocation
// matrices.
#pragma once

#include "verify/comparison.hpp"

namespace kerrball::verify {

Comparisons compare_symmetries(const std::vector<Case>& cases, const Execution& execution);

}  // namespace kerrball::verify
