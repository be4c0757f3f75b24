// Compares mode counts with the modes obtained from labels.
#pragma once

#include "verify/comparison.hpp"

namespace kerrball::verify {

/// `full` adds larger windows.
Comparisons compare_counts(bool full, const Execution& execution);

}  // namespace kerrball::verify
