// Proves the reference of each row, and compares the row with it.
#pragma once

#include <span>

#include "kerrball/support/parallel.hpp"
#include "verify/check/compare/row_result.hpp"

namespace kerrball::check {

/// Encloses each row's true values to more digits than the row prints, and sets its verdict. While
/// a comparison is undecided the digits are raised; at the limit the row is unproved. Many spins of
/// one mode share a proved curve if that is cheaper. With `keeps_values`, each result keeps its
/// `proved_values`.
void compare_rows(std::span<RowResult> results, const Tolerances& tolerances,
                  const Execution& execution, bool keeps_values = false);

}  // namespace kerrball::check
