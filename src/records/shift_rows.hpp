// The shifts of a mode in its row: a list of "perturb" and "shift".
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/value.hpp"

namespace kerrball {

/// One entry for each perturbation. `shifts` is empty if the mode is not proved.
Value serialize_shifts(const std::vector<std::string>& perturbations,
                       const std::vector<std::optional<Complex>>& shifts, long digits);

/// Appends perturb_K, re_shift_K, im_shift_K and radius_shift_K, for K = 1 to `count`.
void append_shift_columns(std::vector<std::string>& columns, std::size_t count);

/// The lines that the text format prints below the row.
std::string format_shifts(const Value& row, long digits);

}  // namespace kerrball
