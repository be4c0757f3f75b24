// Screens the conventions of the labels and the frequency on a few rows, in double precision.
// Nothing here is proved.
#pragma once

#include <functional>
#include <span>

#include "verify/check/compare/row_result.hpp"

namespace kerrball::check {

using RowSample = std::vector<const RowResult*>;
using RowPredicate = std::function<bool(const RowResult&)>;

/// At most `count` evenly spaced results of those that satisfy the predicate.
RowSample sample_rows(std::span<const RowResult> results, std::size_t count,
                      const RowPredicate& predicate);

/// Whether the frequency is damped, and large enough for its l and n. It is far cheaper than
/// locating a mode with a large label.
bool is_plausible(const ModeLabel& label, std::complex<double> omega);

/// The fewest changes that bring most of the distant rows of one table to their modes, and move at
/// most a quarter as many of the other rows.
std::optional<Conventions> screen_conventions(std::span<const RowResult> results,
                                              const Tolerances& tolerances);

}  // namespace kerrball::check
