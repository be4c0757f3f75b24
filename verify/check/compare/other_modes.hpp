// Determines whether a wrong row is another mode.
#pragma once

#include "kerrball/support/parallel.hpp"
#include "verify/check/compare/row_result.hpp"

namespace kerrball::check {

/// Whether the row is too far from its own mode for rounding or a loss of digits to be the only
/// explanation.
bool is_distant(const RowResult& result);

/// The distance within which a distant row matches a mode: the tolerance, its rounding, or a
/// hundredth of its error up to 0.001; and at most a tenth of its error.
double get_match_radius(const RowResult& result, const Tolerances& tolerances);

/// Gives the verdict wrong-label to each distant row that is proved to lie within
/// get_match_radius() of another mode at its spin: one with any l, n or branch, or a neighbouring m
/// or s.
void find_other_modes(const std::vector<RowResult*>& results, const Tolerances& tolerances,
                      const Execution& execution);

}  // namespace kerrball::check
