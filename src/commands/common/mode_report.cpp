#include "commands/common/mode_report.hpp"

#include <fmt/format.h>

#include "io/text_table.hpp"
#include "kerrball/ball/relative.hpp"
#include "records/extra_rows.hpp"
#include "records/mixing_rows.hpp"
#include "records/mode_rows.hpp"
#include "records/shift_rows.hpp"

namespace kerrball {
namespace {

std::string format_extra_cell(const ExtraKey& key, const Value& value, long digits) {
  if (key.kind == ExtraKey::Kind::range)
    return value.is_null() ? "" : value["low"].to_string() + " to " + value["high"].to_string();
  if (value.is_null()) return "unproved";
  if (key.kind == ExtraKey::Kind::label_status) return value.to_string();
  const Complex ball = value.to_printed_ball();
  return key.kind == ExtraKey::Kind::real_ball ? format_proved_relative_digits(ball.real(), digits)
                                               : format_proved_relative_digits(ball, digits);
}

}  // namespace

void set_mode_rows(Report& report, const Value& rows) {
  report.results.set("modes", rows);
  report.rows = rows;
  report.csv_columns = list_mode_columns();
}

void write_mode_table(Output& output, const Value& rows, long digits, const ModeExtras& extras) {
  write_mode_columns(output, rows, digits, list_extra_keys(extras));
}

void write_mode_columns(Output& output, const Value& rows, long digits,
                        std::vector<ExtraKey> keys) {
  constexpr std::size_t member_column = 7;
  std::erase_if(keys, [](const ExtraKey& key) { return key.heading.empty(); });
  std::vector<std::string> headings = {"s", "l",      "m",       "n", "q",      "branch",
                                       "a", "member", "M omega", "A", "<method"};
  for (const ExtraKey& key : keys) headings.push_back(key.heading);

  TextTable table(headings);
  bool has_second_member = false;
  rows.for_each([&](const Value& row) {
    std::vector<std::string> cells;
    for (const char* key : {"s", "l", "m", "n", "q", "branch", "a", "member"})
      cells.push_back(row[key].to_string());
    if (row["omega"].is_null()) {
      cells.emplace_back("unproved");
    } else {
      for (const char* key : {"omega", "A"})
        cells.push_back(proved_digits(row[key].to_printed_ball(), digits));
      cells.push_back(row["method"].to_string());
      for (const ExtraKey& key : keys)
        cells.push_back(format_extra_cell(key, row[key.name], digits));
    }
    has_second_member = has_second_member || row["member"] != 0;
    table.add_row(cells, format_mixing(row, digits) + format_shifts(row, digits));
  });
  if (!has_second_member) table.hide_column(member_column);
  table.write(output);
}

void UnprovedRows::add_row(std::size_t index, const Value& row) {
  constexpr std::size_t max_warnings = 20;
  if (row["cause"].is_null()) return;
  ++count_;
  const auto format_field = [&](const char* key) { return row[key].to_string(); };
  first_warnings_.emplace(
      index, fmt::format("could not prove {}s = {}, (l, m, n) = ({}, {}, {}), {}, a = {}: {}",
                         row["omega"].is_null() ? "" : "every requested quantity of ",
                         format_field("s"), format_field("l"), format_field("m"), format_field("n"),
                         format_field("branch"), format_field("a"), format_field("cause")));
  if (first_warnings_.size() > max_warnings)
    first_warnings_.erase(std::prev(first_warnings_.end()));
}

void UnprovedRows::add_warnings(Report& report) const {
  for (const auto& [index, warning] : first_warnings_) report.add_unproved(warning);
  if (count_ == first_warnings_.size()) return;
  report.add_unproved(fmt::format("{} more are unproved; JSON and CSV give each cause",
                                  count_ - first_warnings_.size()));
}

void add_unproved_warnings(Report& report) {
  UnprovedRows unproved;
  std::size_t index = 0;
  report.rows.for_each([&](const Value& row) { unproved.add_row(index++, row); });
  unproved.add_warnings(report);
}

}  // namespace kerrball
