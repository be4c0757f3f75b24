// Records as flat CSV (RFC 4180, with LF line endings).
#pragma once

#include <string>
#include <vector>

#include "io/output.hpp"
#include "io/value.hpp"

namespace kerrball {

/// A record without nesting: {"omega": {"re": ..}} gives re_omega, and so does any nested key.
/// A list of coefficients, {"mixing": [{"l": 3, "coefficient": {"re": ..}}]}, gives re_mixing_3.
/// A list of shifts, {"shifts": [{"shift": {"re": ..}}]}, is numbered from 1: re_shift_1.
Value flatten_row(const Value& row);

/// As flatten_row(), but a ball remains one cell: omega, mixing_3.
Value::Record list_row_cells(const Value& row);

/// Appends re_KEY, im_KEY and radius_KEY.
void append_ball_columns(std::vector<std::string>& columns, const std::string& key);

/// Writes the header and the rows. If `columns` is empty, the header lists the flattened keys in
/// order of first appearance. Null and missing values are empty cells. Text that a spreadsheet
/// would evaluate as a formula is prefixed with an apostrophe.
void write_csv(Output& output, const Value& rows, std::vector<std::string> columns = {});

}  // namespace kerrball
