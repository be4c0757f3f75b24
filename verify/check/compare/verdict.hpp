// From enclosures of the true values to the verdict of a row. See docs/proofs/comparisons.md.
#pragma once

#include "verify/check/compare/row_result.hpp"

namespace kerrball::check {

/// Sets the errors, the notes and the verdict: ok or inaccurate if that is proved, and otherwise
/// unproved. A row with a frequency must have its reference. An output that `proved` lacks is
/// undecided, because of `cause`. Returns false if more digits could decide a comparison.
bool decide_verdict(RowResult& result, const ProvedValues& proved, const std::string& cause,
                    const Tolerances& tolerances);

/// The digits that a proof needs to measure the errors of the row's outputs.
long get_output_digits(const Row& row, const Tolerances& tolerances);

}  // namespace kerrball::check
