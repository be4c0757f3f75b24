// The files that `table` and `merge` write. See docs/guides/tables.md.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "io/value.hpp"

namespace kerrball {

inline constexpr std::string_view table_signature = "# kerrball table format ";
inline constexpr std::string_view parameters_prefix = "# parameters: ";

/// The CSV columns of the table with these parameters. Throws BadInput if they are invalid.
std::vector<std::string> list_table_columns(const Value& parameters);

/// Receives a table's parameters, and then each of its rows.
struct TableVisitor {
  std::function<void(const Value& parameters)> on_parameters;
  Value::Consumer on_row;
};

/// Reads a table in CSV or JSON, with one row in memory at a time. Throws BadInput, with the path
/// and the line, at the first sign that the file is corrupt or is not a table.
void read_table_rows(const std::string& path, const TableVisitor& visitor);

struct TableFile {
  Value parameters;
  Value::List modes;  ///< as from serialize_whole_mode()
};

TableFile read_table_file(const std::string& path);

}  // namespace kerrball
