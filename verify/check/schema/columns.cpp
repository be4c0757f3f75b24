// Gives each column a meaning: from its title, a preset and --columns.
#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "kerrball/support/text.hpp"
#include "verify/check/read/limits.hpp"
#include "verify/check/read/number.hpp"
#include "verify/check/read/text.hpp"
#include "verify/check/schema/labels.hpp"
#include "verify/check/schema/schema.hpp"

namespace kerrball::check {
namespace {

void classify_cells(Column& column, const Schema& schema) {
  constexpr std::size_t sample_size = 100;
  const std::vector<Record>& records = schema.table.records;
  const std::size_t stride = 1 + records.size() / sample_size;
  for (std::size_t i = schema.header.first_row; i < records.size(); i += stride) {
    const std::string_view cell = records[i].cell(column.index);
    const int count = count_numbers(cell);
    column.has_number |= count > 0 || contains_any(cell.substr(0, 2), "0123456789");
    if (count == 0) continue;
    const std::string_view fraction = cell.substr(std::min(cell.size(), cell.find_first_of(".,/")));
    column.has_non_integer |=
        !contains_only(fraction, ".,0eE+") || is_missing_number(cell) || count == 2;
    column.has_complex |=
        count == 2 ||
        (!is_missing_number(cell) && contains_any(cell.substr(cell.size() - 1), "ijIJm")) ||
        (cell.starts_with('(') && cell.ends_with(')'));
  }
}

/// Upper-case S, L, M and N are labels only in a header that writes its labels in upper case.
bool has_upper_case_labels(const Cells& titles) {
  const std::string text = join(titles, "");
  const auto has_title = [&](const char* title) {
    return std::count(titles.begin(), titles.end(), title) > 0;
  };
  return std::none_of(titles.begin(), titles.end(),
                      [](const std::string& title) { return is_one_of(title, "s m n a"); }) &&
         (has_title("L") || (has_title("M") && has_title("N")) ||
          std::none_of(text.begin(), text.end(), is_lower_case));
}

/// The columns with this title, JSON key, title in another letter case, or number.
std::vector<Column*> find_columns(std::vector<Column>& columns, std::string_view handle) {
  const std::string name = normalize_text(trim(handle));
  const std::array<std::function<bool(const Column&)>, 4> predicates{
      [&](const Column& column) { return column.title == name; },
      [&](const Column& column) { return column.title.starts_with(name + "."); },
      [&](const Column& column) { return to_lower_case(column.title) == to_lower_case(name); },
      [&](const Column& column) { return std::to_string(column.index + 1) == name; }};
  std::vector<Column*> matches;
  for (std::size_t i = 0; i < predicates.size() && matches.empty() && !name.empty(); ++i) {
    for (Column& column : columns) {
      if (predicates.at(i)(column)) matches.push_back(&column);
    }
  }
  return matches;
}

ColumnName parse_list_entry(const std::string& entry, const Schema& schema) {
  if (entry == schema.options.resolution || entry == "resolution")
    return {.role = Role::resolution};
  if (entry.empty() || is_one_of(entry, "_ - skip")) return {.role = Role::ignored};
  ColumnName name = parse_column_name(
      entry, schema.quantity, has_upper_case_labels(schema.options.columns) && entry != "S");
  if (name.role < Role::ignored) return name;
  std::vector<std::string> keys;
  for (const char key : schema.quantity.labels) keys.push_back({key});
  if (schema.quantity.belongs_to_mode())
    keys.emplace_back("lmn, q, branch, mass, z, omega, re, im, tau, Q");
  for (const InputSpec& input : schema.quantity.inputs) keys.emplace_back(input.key);
  for (const OutputSpec& output : schema.quantity.outputs) keys.emplace_back(output.key);
  throw BadInput(
      fmt::format("--columns: {} is not a column of --quantity {}; expected {}, a part such as "
                  "re_A, or _ to skip a column",
                  quote(entry), schema.quantity.name, join(keys, ", ")));
}

/// The part, unit and labels in a column's title still apply to the meaning that it is given.
void assign_named_meaning(Column& column, ColumnName meaning) {
  if (meaning.part == Part::complete && !meaning.is_label()) meaning.part = column.part;
  if (meaning.role == column.role) {
    if (meaning.unit.empty()) meaning.unit = column.unit;
    if (meaning.digits.empty()) meaning.digits = column.digits;
    if (meaning.labels.empty()) meaning.labels = column.labels;
    if (meaning.role == Role::omega && is_one_of(column.token, "f fring frd fringdown fdamp") &&
        meaning.token.empty())
      meaning.token = column.token;
    meaning.is_negated |= column.is_negated && meaning.part == Part::im;
  }
  static_cast<ColumnName&>(column) = std::move(meaning);
  column.is_weak = false;
  column.is_explicit = true;
}

/// A list of a JSON file's own keys selects them, in any order.
bool select_json_keys(std::vector<Column>& columns, const std::vector<std::string>& keys) {
  std::vector<Column*> selected;
  for (const std::string& key : keys) {
    const std::vector<Column*> matches = find_columns(columns, key);
    if (matches.empty() || !matches.front()->title.starts_with(key)) return false;
    selected.insert(selected.end(), matches.begin(), matches.end());
  }
  for (Column* column : selected) column->is_explicit = true;
  for (Column& column : columns) {
    if (!column.is_explicit) column.role = Role::ignored;
  }
  return true;
}

void assign_in_order(Schema& schema, const std::vector<std::string>& entries) {
  std::vector<Column>& columns = schema.columns;
  for (std::size_t i = 0; i < std::max(columns.size(), entries.size()); ++i) {
    if (i == columns.size()) columns.emplace_back().index = i;
    static_cast<ColumnName&>(columns[i]) =
        parse_list_entry(i < entries.size() ? entries[i] : "_", schema);
    columns[i].is_explicit = true;
    if (i < entries.size() && entries[i] == "A") columns[i].token = "A";
  }
}

void assign_resolution(Schema& schema, const std::string& handle) {
  const auto is_resolution = [](const Column& column) { return column.role == Role::resolution; };
  if (std::any_of(schema.columns.begin(), schema.columns.end(), is_resolution)) return;
  const std::vector<Column*> matches = find_columns(schema.columns, handle);
  if (matches.size() != 1) {
    throw BadInput(
        fmt::format("--resolution: {} matches {} columns; expected the title or the number of one",
                    quote(handle), matches.size()));
  }
  assign_named_meaning(*matches.front(), {.role = Role::resolution});
}

/// The entries of --columns for the columns from the left, given the labels before the frequency.
std::string format_positional_list(std::string_view labels, bool is_complex) {
  std::string list;
  for (const char key : labels) (list += key) += ',';
  return list + (is_complex ? "omega" : "re,im");
}

}  // namespace

std::string Column::describe() const {
  constexpr std::size_t max_length = 60;
  return title.empty() ? fmt::format("column {}", index + 1)
                       : to_printable(title.substr(0, max_length));
}

std::string Column::get_handle() const {
  const auto is_safe = [](char c) { return is_letter(c) || is_digit(c) || c == '_' || c == '.'; };
  const bool is_usable = !title.empty() && is_letter(title[0]) && has_unique_title &&
                         std::all_of(title.begin(), title.end(), is_safe);
  return is_usable ? title : std::to_string(index + 1);
}

void parse_columns(Schema& schema, const std::vector<std::string>& preset_columns) {
  const Cells& titles = schema.header.titles;
  std::size_t width = titles.size();
  for (std::size_t i = schema.header.first_row;
       i < schema.table.records.size() && !schema.header.names_result; ++i)
    width = std::max(width, schema.table.records[i].size());
  width = std::max(width, schema.header.row_width);
  require_within_limit(width, max_columns, "columns");
  schema.columns.resize(width);
  const bool ignores_case = has_upper_case_labels(titles);
  const std::multiset<std::string_view> title_set(titles.begin(), titles.end());
  for (std::size_t i = 0; i < width; ++i) {
    Column& column = schema.columns[i];
    column.index = i;
    classify_cells(column, schema);
    if (i >= titles.size()) continue;
    static_cast<ColumnName&>(column) = parse_column_name(titles[i], schema.quantity, ignores_case);
    if (trim(titles[i]) == "A" && column.role == Role::a) column.token = "A";
    if (!schema.header.names_result && column.role == Role::omega && column.token.empty())
      column.role = Role::unknown;
    column.title = titles[i];
    column.has_unique_title = title_set.count(titles[i]) == 1;
  }
  const std::vector<std::string>& entries = schema.options.columns;
  const auto first_named =
      std::find_if(entries.begin(), entries.end(),
                   [](const std::string& entry) { return contains(entry, "="); });
  const std::vector<std::string> positional(entries.begin(), first_named);
  if (positional.empty() && !preset_columns.empty()) {
    assign_in_order(schema, preset_columns);
    for (Column& column : schema.columns) column.is_explicit = false;
  } else if (!positional.empty() && !(schema.table.container == Container::json &&
                                      select_json_keys(schema.columns, positional))) {
    assign_in_order(schema, positional);
  } else if (positional.empty() && schema.header.names_result &&
             schema.header.row_width > titles.size()) {
    throw BadInput(fmt::format("line {} names {} columns, but the rows have {}{}",
                               schema.header.line, titles.size(), schema.header.row_width,
                               schema.table.separator == ','
                                   ? "; decimal commas require another separator, such as ';'"
                                   : ""));
  }
  for (auto entry = first_named; entry != entries.end(); ++entry) {
    const std::size_t equals = entry->rfind('=');
    const std::vector<Column*> matches = find_columns(schema.columns, entry->substr(equals + 1));
    if (equals == std::string::npos || matches.empty()) {
      throw BadInput(fmt::format(
          "--columns: {} names no column of the file; expected MEANING=TITLE or MEANING=NUMBER",
          quote(*entry)));
    }
    const std::string key(trim(entry->substr(0, equals)));
    // A=NAME always denotes the separation constant.
    const ColumnName meaning = parse_list_entry(key == "A" ? "separation" : key, schema);
    for (Column* column : matches) assign_named_meaning(*column, meaning);
  }
  if (schema.options.resolution) assign_resolution(schema, *schema.options.resolution);
}

std::vector<ReadOptions> guess_result_columns(const Schema& schema) {
  constexpr std::size_t max_guessed_columns = 16;
  const ReadOptions& options = schema.options;
  std::vector<ReadOptions> guesses;
  if (!schema.quantity.requires_frequency()) return guesses;
  const std::size_t width = std::min(schema.columns.size(), max_guessed_columns);
  for (std::size_t i = 0; i < width; ++i) {
    const Column& column = schema.columns[i];
    const Column* next = i + 1 < schema.columns.size() ? &schema.columns[i + 1] : nullptr;
    if (!column.has_non_integer || column.is_label() || column.is_reference ||
        column.role == Role::ignored ||
        (!column.has_complex && (next == nullptr || !next->has_non_integer)))
      continue;
    if (column.has_complex) {
      guesses.push_back(options.with_columns("omega=" + column.get_handle()));
    } else {
      for (const char* second : {"im", "tau", "Q"}) {
        if (second == std::string_view("im") || column.role == Role::omega)
          guesses.push_back(options.with_columns(
              fmt::format("re={},{}={}", column.get_handle(), second, next->get_handle())));
      }
    }
    if (!options.columns.empty() || schema.header.names_result) continue;
    for (const std::string_view labels :
         split("a n _ ln lm la na _a lmn lma lna nla alm lmna nlma almn _lmna slmna nsmla", ' ')) {
      if (labels.size() == i)
        guesses.push_back(options.with_columns(format_positional_list(labels, column.has_complex)));
    }
  }
  return guesses;
}

std::vector<ReadOptions> guess_label_columns(const Schema& schema, std::string_view keys) {
  constexpr std::size_t max_guess_count = 24;
  std::vector<ReadOptions> guesses;
  for (const Column& column : schema.columns) {
    for (const std::string_view key : split(keys, ' ')) {
      const std::string_view cell = schema.get_first_cell(column);
      const bool is_candidate = key == "_" ? schema.is_used(column) && column.is_weak &&
                                                 column.is_label() && !column.is_explicit
                                : key.size() > 2 && key != "mass"
                                    ? !list_packed_readings(cell, key).empty() &&
                                          (!schema.is_used(column) || column.role == Role::packed)
                                    : column.has_number && !column.has_complex &&
                                          (!schema.is_used(column) || column.is_weak) &&
                                          (is_one_of(key, "a mass") || !column.has_non_integer);
      if (is_candidate && guesses.size() < max_guess_count)
        guesses.push_back(
            schema.options.with_columns(fmt::format("{}={}", key, column.get_handle())));
    }
  }
  return guesses;
}

}  // namespace kerrball::check
