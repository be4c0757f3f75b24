// Readers for the tables of LaTeX and Markdown documents. Cells are converted to plain text.
#pragma once

#include <string_view>
#include <vector>

#include "verify/check/read/table.hpp"

namespace kerrball::check {

/// A cell that spans columns is repeated. Throws BadInput if a table is truncated.
std::vector<Table> read_latex_tables(std::string_view text);
/// Throws BadInput if a line is formatted as a row but belongs to no table.
std::vector<Table> read_markdown_tables(std::string_view text);

/// Appends a record; or a caption, for a title such as "l = 2" across the table; or nothing, for a
/// rule or a row of dots.
void append_typeset_row(Table& table, long line, const Cells& cells);

}  // namespace kerrball::check
