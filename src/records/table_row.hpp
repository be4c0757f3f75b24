// Parsing and validation of one row of a table file. Each function throws BadInput.
#pragma once

#include <string>
#include <vector>

#include "io/value.hpp"
#include "kerrball/study/mode_extras.hpp"

namespace kerrball {

/// Requires every key of serialize_mode(), with all its digits.
void validate_mode_row(const Value& row);

/// Requires each of the extras in such a row to be complete, or null with a cause.
void validate_row_extras(const Value& row, const ModeExtras& extras);

/// The inverse of flatten_row().
Value unflatten_row(const std::vector<std::string>& columns, const std::vector<std::string>& cells);

}  // namespace kerrball
