// Matches rows without l and n to modes, one to one.
#pragma once

#include <span>

#include "kerrball/tracking/identify.hpp"
#include "verify/check/compare/row_result.hpp"

namespace kerrball::check {

/// A numerical search, not a proof, within max(0.01, tolerance) of the row. If it finds no mode, it
/// sets the row's verdict and note.
std::optional<IdentifiedMode> find_nearest_mode(RowResult& result, const Tolerances& tolerances);

/// Of the unlabelled rows of one table that match the same mode at the same resolution, all but the
/// nearest become duplicates.
void mark_duplicates(std::span<RowResult> results);

}  // namespace kerrball::check
