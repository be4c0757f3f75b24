#include "verify/check/read/delimited.hpp"

#include <csv.h>

#include <algorithm>
#include <new>
#include <optional>
#include <set>
#include <utility>

#include <fmt/format.h>

#include "kerrball/support/errors.hpp"
#include "kerrball/support/interrupt.hpp"
#include "kerrball/support/text.hpp"
#include "verify/check/read/limits.hpp"
#include "verify/check/read/number.hpp"
#include "verify/check/read/text.hpp"

namespace kerrball::check {
namespace {

/// A spreadsheet's #N/A is a cell, not a comment.
bool starts_with_error_cell(std::string_view text) {
  const std::string_view prefix = text.substr(0, 8);
  return is_missing_number(prefix.substr(0, prefix.find_first_of(" \t,;|")));
}

/// The text after the comment marker, if the line is a comment.
std::optional<std::string_view> get_comment_text(std::string_view line) {
  line = trim(line);
  if (line.starts_with("\"#")) line.remove_prefix(1);  // as a spreadsheet saves a comment
  for (const std::string_view marker : {"#", "%", "!", "//", "(*", "```"}) {
    if (!line.starts_with(marker) || starts_with_error_cell(line)) continue;
    if (line.ends_with("*)")) line.remove_suffix(2);
    return line.substr(std::min(line.size(), line.find_first_not_of(marker)));
  }
  return std::nullopt;
}

/// Removes a trailing comment, the braces of a Mathematica list and a leading '|'.
std::string_view strip_frame(std::string_view line, char separator) {
  const std::size_t comment = std::min(line.find(" #"), line.find("\t#"));
  if (comment < line.size() && line.find('"', comment) > line.size() &&
      !starts_with_error_cell(line.substr(comment + 1)))
    line = line.substr(0, comment);
  std::string_view inner = trim(line);
  if (separator == '|' && inner.starts_with('|')) return inner.substr(1);
  if (!inner.starts_with('{')) return line;
  inner.remove_prefix(std::min(inner.size(), inner.find_first_not_of("{ ")));
  return inner.substr(0, inner.find_last_not_of("}, ") + 1);
}

/// Rejoins fields that were split inside brackets, as (0.5,-0.08) is.
Cells join_bracketed_fields(Cells fields, char separator) {
  constexpr std::size_t max_span = 16;
  const auto get_depth = [](const std::string& field) {
    int depth = 0;
    for (const char c : field) depth += c == '(' || c == '[' ? 1 : c == ')' || c == ']' ? -1 : 0;
    return depth;
  };
  Cells cells;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    std::size_t last = i;
    int depth = get_depth(fields[i]);
    while (depth > 0 && ++last < std::min(fields.size(), i + max_span))
      depth += get_depth(fields[last]);
    cells.push_back(std::move(fields[i]));
    while (depth == 0 && i < last) cells.back() += separator + fields[++i];
  }
  return cells;
}

/// The number of tokens after tokens[index] that continue one complex number, as "- 0.08 I" does.
std::size_t count_complex_tail(const Cells& tokens, std::size_t index) {
  const auto get_token = [&](std::size_t offset) {
    return index + offset < tokens.size() ? to_lower_case(tokens[index + offset]) : "";
  };
  const auto is_unit = [&](std::size_t offset) {
    return is_one_of(get_token(offset), "i j im *i");
  };
  const std::string next = get_token(1);
  if (!next.starts_with('+') && !next.starts_with('-')) return is_unit(1) ? 1 : 0;
  const std::size_t offset = next.size() == 1 ? 2 : 1;
  const std::string term = get_token(offset);
  const bool has_unit = term.size() > 1 && contains_any(term.substr(term.size() - 1), "ijm") &&
                        (!is_letter(term[0]) || term.starts_with("nan"));
  if (has_unit || term.starts_with("i*")) return offset;
  return is_unit(offset + 1) ? offset + 1 : 0;
}

/// Fortran's fixed-width fields touch where a minus sign replaces the space: 0.37E+00-.88E-01.
void append_fixed_width_fields(Cells& cells, std::string_view token) {
  const bool is_real = contains_only(token, "0123456789.+-eEdD");
  for (std::size_t i = 1; is_real && i + 2 < token.size(); ++i) {
    if (token[i] != '-' || !is_digit(token[i - 1]) || (token[i + 1] != '.' && token[i + 2] != '.'))
      continue;
    cells.emplace_back(token.substr(0, i));
    token.remove_prefix(std::exchange(i, 0));
  }
  cells.emplace_back(token);
}

Cells group_tokens(const Cells& tokens) {
  Cells cells;
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    const bool is_numeric =
        tokens[i].find_first_of("0123456789") < 3 || is_missing_number(tokens[i]);
    append_fixed_width_fields(cells, tokens[i]);
    for (std::size_t tail = is_numeric ? count_complex_tail(tokens, i) : 0; tail > 0; --tail)
      cells.back() += " " + tokens[++i];
  }
  return cells;
}

/// Splits lines into cells. libcsv implements the quoting rules of RFC 4180.
class LineSplitter {
 public:
  explicit LineSplitter(char separator) : separator_(separator) {
    csv_init(&parser_, CSV_REPALL_NL);
    csv_set_delim(&parser_, separator);
  }
  ~LineSplitter() { csv_free(&parser_); }
  LineSplitter(const LineSplitter&) = delete;
  LineSplitter& operator=(const LineSplitter&) = delete;

  /// Returns nothing if a quoted cell continues on the next line.
  std::optional<Cells> split(std::string_view line) {
    std::string text = std::string(strip_frame(line, separator_)) + '\n';
    if (separator_ == ' ') std::replace(text.begin(), text.end(), '\t', ' ');
    const auto add_field = [](void* field, std::size_t size, void* splitter) {
      static_cast<LineSplitter*>(splitter)->fields_.emplace_back(
          trim({static_cast<const char*>(field), size}));
    };
    const auto end_record = [](int /*terminator*/, void* splitter) {
      static_cast<LineSplitter*>(splitter)->is_complete_ = true;
    };
    is_complete_ = false;
    if (csv_parse(&parser_, text.data(), text.size(), add_field, end_record, this) != text.size())
      throw std::bad_alloc();
    if (!is_complete_) return std::nullopt;
    Cells cells = std::exchange(fields_, {});
    if (separator_ == ' ') std::erase(cells, "");
    if (separator_ != '\t' && separator_ != '|')
      cells = join_bracketed_fields(std::move(cells), separator_);
    while (!cells.empty() && cells.back().empty()) cells.pop_back();
    return separator_ == ' ' ? group_tokens(cells) : cells;
  }

 private:
  char separator_;
  csv_parser parser_{};
  Cells fields_;
  bool is_complete_ = false;
};

bool is_blank_or_rule(std::string_view line) { return contains_only(line, " \t,;|\"-=+:_{}"); }

/// Whether all sampled rows have the width of the text line above them; then the number of
/// characters that end up inside numbers.
std::pair<bool, std::size_t> score_separator(char separator,
                                             const std::vector<std::string_view>& lines) {
  std::size_t character_count = 0;
  std::size_t header_width = 0;
  std::set<std::size_t> row_widths;
  for (const std::string_view line : lines) {
    const Cells cells = split_line(line, separator);
    if (is_numeric_row(cells)) row_widths.insert(cells.size());
    if (row_widths.empty()) header_width = cells.size();
    for (const std::string& cell : cells) {
      if (count_numbers(cell) == 0) continue;
      character_count += is_missing_number(cell) ? 1
                                                 : std::count_if(cell.begin(), cell.end(),
                                                                 [](char c) { return c >= '0'; });
    }
  }
  return {row_widths == std::set{header_width}, character_count};
}

char select_separator(const std::vector<std::string_view>& lines) {
  constexpr std::size_t sample_size = 20;
  std::vector<std::string_view> sample;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const bool is_sampled =
        sample.size() < sample_size || i % (1 + lines.size() / sample_size) == 0;
    if (is_sampled && !is_blank_or_rule(lines[i]) && !get_comment_text(lines[i]))
      sample.push_back(lines[i].substr(0, 2 * max_number_digits));
  }
  char best_separator = ',';
  std::pair<bool, std::size_t> best_score;
  for (const char separator : separators) {
    const auto score = score_separator(separator, sample);
    if (score <= best_score) continue;
    best_score = score;
    best_separator = separator;
  }
  return best_separator;
}

/// Runs of tabs only align the columns if every line has the same number of non-empty cells.
void remove_alignment_tabs(std::vector<Record>& records) {
  std::set<std::size_t> counts{1};
  for (const Record& record : records) counts.insert(count_non_empty(record.cells()));
  if (counts.size() > 2) return;
  for (Record& record : records) {
    Cells cells = record.cells();
    std::erase(cells, "");
    record = {record.line(), cells};
  }
}

}  // namespace

Cells split_line(std::string_view line, char separator) {
  return LineSplitter(separator).split(line).value_or(Cells{std::string(line)});
}

Table read_delimited(std::string_view text) {
  constexpr std::size_t max_lines_per_record = 10;
  require_within_limit(std::count(text.begin(), text.end(), '\n'), 4 * max_rows, "lines");
  const std::vector<std::string_view> lines = split(text, '\n');
  Table table{.separator = select_separator(lines)};
  LineSplitter splitter(table.separator);
  std::size_t cell_count = 0;
  int fence_count = 0;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    check_interrupt();
    const long line_number = static_cast<long>(i + 1);
    require_within_limit(lines[i].size(), max_line_bytes, "bytes per line");
    if (is_blank_or_rule(lines[i])) continue;
    if (const auto comment = get_comment_text(lines[i])) {
      fence_count += lines[i].starts_with("```") ? 1 : 0;
      table.captions.push_back({line_number, table.records.size(), std::string(*comment)});
      continue;
    }
    std::optional<Cells> cells = splitter.split(lines[i]);
    for (std::size_t count = 1; !cells; ++count) {
      if (++i == lines.size() || count == max_lines_per_record)
        throw BadInput(fmt::format("line {}: a quoted cell has no closing quote", line_number));
      cells = splitter.split(lines[i]);
    }
    // Text after a fenced Markdown block is prose.
    if (cells->empty() || (fence_count > 0 && fence_count % 2 == 0 && count_numbers(*cells) == 0))
      continue;
    require_within_limit(cell_count += cells->size(), max_cells, "cells");
    require_within_limit(table.records.size(), max_rows + max_preamble_lines, "lines");
    table.records.emplace_back(line_number, *cells);
  }
  if (table.separator == '\t') remove_alignment_tabs(table.records);
  return table;
}

}  // namespace kerrball::check
