#include "io/csv.hpp"

#include <algorithm>
#include <utility>

#include "io/json_writer.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball {
namespace {

bool is_coefficient_list(const Value& value) {
  const auto is_term = [](const Value& term) {
    return term.kind() == Value::Kind::record && term.fields().size() == 2 && term.contains("l") &&
           term.contains("coefficient");
  };
  return value.kind() == Value::Kind::list && !value.items().empty() &&
         std::ranges::all_of(value.items(), is_term);
}

bool is_shift_list(const Value& value) {
  return value.kind() == Value::Kind::list && !value.items().empty() &&
         value.items().front().kind() == Value::Kind::record &&
         value.items().front().contains("shift");
}

void flatten_into(Value::Record& cells, const Value& value, std::string name,
                  bool expand_balls = true) {
  if (value.is_ball() && expand_balls) {
    flatten_into(cells, expand_ball(value), std::move(name));
  } else if (value.kind() == Value::Kind::record) {
    const std::string suffix = name.empty() ? "" : "_" + name;
    for (const Value::Field& field : value.fields())
      flatten_into(cells, field.value, field.key + suffix, expand_balls);
  } else if (is_coefficient_list(value)) {
    for (const Value& term : value.items())
      flatten_into(cells, term["coefficient"], name + "_" + term["l"].to_string(), expand_balls);
  } else if (is_shift_list(value)) {
    for (std::size_t k = 0; k < value.items().size(); ++k)
      flatten_into(cells, value.items()[k], std::to_string(k + 1), expand_balls);
  } else {
    cells.push_back({std::move(name), value});
  }
}

bool is_spreadsheet_formula(std::string_view text) {
  if (text.empty() || std::string_view("=+-@\t\r").find(text[0]) == std::string_view::npos)
    return false;
  if (text.ends_with('i')) text.remove_suffix(1);
  const bool is_signed_number =
      (text[0] == '-' || text[0] == '+') &&
      text.find_first_not_of("0123456789.eE+-/") == std::string_view::npos;
  return !is_signed_number;
}

std::string format_csv_cell(const Value& value) {
  if (value.is_null()) return "";
  std::string text = value.to_string();
  if (is_spreadsheet_formula(text)) text.insert(0, "'");
  if (text.find_first_of(",\"\r\n#") == std::string::npos) return text;
  std::string quoted = "\"";
  for (const char c : text) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + "\"";
}

/// A key that is null in one row and nested in another has only the nested columns.
std::vector<std::string> find_csv_columns(const Value& rows) {
  Value merged = Value::Record();
  rows.for_each([&](const Value& row) {
    for (const auto& [key, value] : row.fields()) {
      Value sample = merged[key];
      if (value.is_ball() && sample.is_null()) sample = expand_ball(value);
      if (value.kind() == Value::Kind::record) sample.update(value);
      merged.set(key, std::move(sample));
    }
  });
  const Value flat = flatten_row(merged);
  std::vector<std::string> columns;
  columns.reserve(flat.fields().size());
  for (const Value::Field& field : flat.fields()) columns.push_back(field.key);
  return columns;
}

void write_csv_row(Output& output, const Value& row, const std::vector<std::string>& columns) {
  Value::Record cells;
  flatten_into(cells, row, "");
  // Cells are usually in column order, so the successor of the last match is tested first.
  auto next = cells.begin();
  for (const std::string& column : columns) {
    if (&column != &columns.front()) output.write(",");
    const auto cell = next != cells.end() && next->key == column
                          ? next
                          : std::ranges::find(cells, column, &Value::Field::key);
    if (cell == cells.end()) continue;
    output.write(format_csv_cell(cell->value));
    next = cell + 1;
  }
  output.write("\n");
}

}  // namespace

Value flatten_row(const Value& row) {
  Value::Record cells;
  flatten_into(cells, row, "");
  Value flat = Value::Record();
  flat.update(std::move(cells));
  return flat;
}

Value::Record list_row_cells(const Value& row) {
  Value::Record cells;
  flatten_into(cells, row, "", /*expand_balls=*/false);
  return cells;
}

void append_ball_columns(std::vector<std::string>& columns, const std::string& key) {
  for (const char* prefix : {"re_", "im_", "radius_"}) columns.push_back(prefix + key);
}

void write_csv(Output& output, const Value& rows, std::vector<std::string> columns) {
  if (columns.empty()) columns = find_csv_columns(rows);
  output.write(join(columns, ",") + "\n");
  rows.for_each([&](const Value& row) { write_csv_row(output, row, columns); });
}

}  // namespace kerrball
