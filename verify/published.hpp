// Compares published figures with proved modes.
#pragma once

#include "verify/comparison.hpp"

namespace kerrball::verify {

/// Compares one file of reference/published. It passes if each figure is the exact value correctly
/// rounded, or differs from it by the discrepancy that the file lists.
Comparison compare_published(const std::string& path, const Execution& execution);

}  // namespace kerrball::verify
