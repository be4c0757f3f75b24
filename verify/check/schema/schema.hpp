// The mapping from the columns of a table to a quantity. It follows from the options, then a
// preset, then the table of names, and never from whether the values would pass.
#pragma once

#include <functional>

#include "verify/check/schema/header.hpp"
#include "verify/check/schema/options.hpp"

namespace kerrball::check {

struct Column : ColumnName {
  std::size_t index = 0;
  /// Empty without a header.
  std::string title = {};
  /// Whether --columns or a preset gave its meaning.
  bool is_explicit = false;
  bool has_unique_title = false;
  /// The syntax of its cells, in a sample of the rows.
  bool has_number = false, has_non_integer = false, has_complex = false;

  /// Its title, or "column 3".
  std::string describe() const;
  /// Its identifier in --columns: the title if it needs no shell quoting, or else its number.
  std::string get_handle() const;
};

/// One column, or two parts. For a frequency, `second` may be a damping time or a similar quantity.
struct ValueColumns {
  const Column* first = nullptr;
  const Column* second = nullptr;
};

/// The results of one row. A wide table has several modes per line.
struct ResultColumns {
  /// The labels that the column names give.
  Labels labels = {};
  ValueColumns omega = {};
  std::vector<ValueColumns> outputs = {};
};

/// How a table was read, for the report.
struct SchemaSummary {
  std::string preset;
  /// In the syntax of --columns.
  std::vector<std::string> columns;
  /// Each used column with its meaning.
  std::vector<std::pair<std::string, std::string>> used_columns;
  /// The other columns that contain numbers.
  std::vector<std::string> unused_columns;
  /// Each label with its source, such as "the file name".
  std::vector<std::pair<char, std::string>> label_sources;
  std::vector<std::string> remarks;
  /// Options that have no effect on this table.
  std::vector<std::string> warnings;
  /// Whether the checked frequency is named as a reference value.
  bool is_reference = false;
};

struct Schema {
  /// Throws BadInput, or a SchemaError with candidate options.
  Schema(const Table& source, const std::string& path, const ReadOptions& read_options);
  Schema(const Schema&) = delete;

  const Table& table;
  const ReadOptions& options;
  const Quantity& quantity;
  Header header;
  std::vector<Column> columns;
  /// The columns with a role before Role::omega.
  std::map<Role, const Column*> label_columns;
  /// In the order of Quantity::inputs.
  std::vector<ValueColumns> inputs;
  std::vector<ResultColumns> results;
  /// From this column on, pairs are the mixing coefficients from the lowest l'; 0 if there are
  /// none.
  std::size_t first_mixing_column = 0;
  /// The labels without a column, by the index of the first record to which they apply.
  std::map<std::size_t, Labels> block_labels;
  /// The line of a final caption that changes a label but has no rows; 0 if there is none.
  long empty_block_line = 0;
  /// The potential that the file name gives; empty if there is none.
  std::string named_potential;
  Conventions conventions;
  SchemaSummary summary;

  bool has_column(Role role) const { return label_columns.contains(role); }
  /// Whether a column, a packed label or the names of the result columns give this label.
  bool has_label_in_columns(char key) const;
  bool is_used(const Column& column) const;
  /// The cell of a column in the first row.
  std::string_view get_first_cell(const Column& column) const;
};

/// The steps of the constructor, in order.
void parse_columns(Schema& schema, const std::vector<std::string>& preset_columns);
void select_result_columns(Schema& schema, bool has_constant_spin);
void select_label_columns(Schema& schema, const Labels& constant_labels);
void select_units(Schema& schema);

/// From --perturb, a column or the file name. Throws BadInput if a shift of `row` has none.
Potentials find_potentials(const Schema& schema, const Record& record, const Row& row);

/// Guesses of options for a table in which no column is named as the result.
std::vector<ReadOptions> guess_result_columns(const Schema& schema);
/// Guesses of the column that contains a label, or of a column that must be ignored.
std::vector<ReadOptions> guess_label_columns(const Schema& schema, std::string_view keys);

}  // namespace kerrball::check
