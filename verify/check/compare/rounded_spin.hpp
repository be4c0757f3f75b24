// Determines whether a row is wrong only because its spin was printed with too few digits.
#pragma once

#include "kerrball/support/parallel.hpp"
#include "verify/check/compare/row_result.hpp"

namespace kerrball::check {

/// Sets `fitted_spin`, and adds a note, where a shift of the spin by less than one unit in its
/// last place removes nearly all of a row's error. The error is complex and the shift real, so this
/// rarely happens by chance. It is a double-precision estimate, and changes no verdict.
void fit_rounded_spins(const std::vector<RowResult*>& results, const Execution& execution);

}  // namespace kerrball::check
