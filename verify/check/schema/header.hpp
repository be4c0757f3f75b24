// Finds the header among the first lines of a table.
#pragma once

#include <set>

#include "verify/check/read/table.hpp"
#include "verify/check/schema/names.hpp"

namespace kerrball::check {

struct Header {
  /// Empty if the table has no header.
  Cells titles = {};
  /// Whether the titles name a result of the quantity.
  bool names_result = false;
  long line = 0;
  /// The index of the first record that is a row.
  std::size_t first_row = 0;
  /// The most common number of cells in a row.
  std::size_t row_width = 0;
  /// The comments, and the title lines above the header.
  std::vector<Caption> captions = {};
  /// The text lines above the first row, which concatenated files repeat.
  std::set<Cells> repeatable_lines = {};
};

Header find_header(const Table& table, const Quantity& quantity);

/// Whether the titles name a result of the quantity, and are not merely prose that mentions one.
bool names_result(const Cells& titles, const Quantity& quantity);

}  // namespace kerrball::check
