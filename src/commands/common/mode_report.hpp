// Reports whose results are "modes": rows from serialize_mode() or serialize_whole_mode().
#pragma once

#include <map>
#include <string>
#include <vector>

#include "io/report.hpp"
#include "kerrball/study/mode_extras.hpp"
#include "records/extra_rows.hpp"

namespace kerrball {

/// Makes `rows` the report's "modes" and its CSV rows, with the columns of serialize_mode().
void set_mode_rows(Report& report, const Value& rows);

/// The text format: proved digits only, and "unproved" where there are none.
void write_mode_table(Output& output, const Value& rows, long digits,
                      const ModeExtras& extras = {});
/// The same, with a further column for each of `keys` that has a heading.
void write_mode_columns(Output& output, const Value& rows, long digits, std::vector<ExtraKey> keys);

/// Warnings for the first few rows that are wholly or partly unproved, and a count of the rest.
class UnprovedRows {
 public:
  /// Rows may arrive in any order of `index`.
  void add_row(std::size_t index, const Value& row);
  void add_warnings(Report& report) const;

 private:
  std::multimap<std::size_t, std::string> first_warnings_;
  std::size_t count_ = 0;
};

/// The same for all of report.rows.
void add_unproved_warnings(Report& report);

}  // namespace kerrball
