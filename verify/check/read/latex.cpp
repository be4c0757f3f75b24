// LaTeX tables: tabular and similar environments, or bare rows for \input.
#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "kerrball/support/errors.hpp"
#include "kerrball/support/interrupt.hpp"
#include "kerrball/support/text.hpp"
#include "verify/check/read/limits.hpp"
#include "verify/check/read/markup.hpp"
#include "verify/check/read/text.hpp"
#include "verify/check/read/typeset.hpp"

namespace kerrball::check {
namespace {

/// Environments with a column specification; with a width before it; and with a caption.
constexpr std::string_view tabular_environments =
    "tabular longtable array supertabular tblr longtblr NiceTabular deluxetable deluxetable*";
constexpr std::string_view sized_environments = "tabular* tabularx tabulary xltabular";
constexpr std::string_view float_environments = "table table* sidewaystable";

std::string strip_latex_comments(std::string_view text) {
  std::string stripped;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '%') i = std::min(text.size(), text.find('\n', i));
    if (i < text.size()) stripped += text[i];
    if (i + 1 < text.size() && text[i] == '\\') stripped += text[++i];
  }
  return stripped;
}

class LatexReader {
 public:
  explicit LatexReader(std::string_view text) : text_(strip_latex_comments(text)), rest_(text_) {}

  std::vector<Table> read_environments() {
    while (skip_to_command()) {
      check_interrupt();
      const std::string_view command = consume_command(rest_);
      if (command == "caption") {
        add_caption();
      } else if (command == "begin" || command == "end") {
        const std::string_view environment = consume_group(rest_);
        if (is_one_of(environment, float_environments)) {
          close_float();
        } else if (command == "begin") {
          begin_environment(environment);
        }
      }
    }
    close_float();
    return std::move(tables_);
  }

  std::vector<Table> read_bare_rows() {
    read_rows(false);
    return std::move(tables_);
  }

 private:
  long get_line() {
    for (; counted_offset_ < text_.size() - rest_.size(); ++counted_offset_)
      line_ += text_[counted_offset_] == '\n' ? 1 : 0;
    return line_;
  }

  bool skip_to_command() {
    const std::size_t offset = rest_.find('\\');
    rest_.remove_prefix(offset < rest_.size() ? offset + 1 : rest_.size());
    return !rest_.empty();
  }

  /// A caption applies to the tables of its float, whether it precedes or follows them.
  void add_caption() {
    constexpr std::size_t max_length = 5000;
    consume_group(rest_, '[', ']');
    caption_ = to_plain_text(consume_group(rest_).substr(0, max_length));
  }

  void close_float() {
    for (; captioned_table_count_ < tables_.size(); ++captioned_table_count_) {
      std::vector<Caption>& captions = tables_[captioned_table_count_].captions;
      captions.insert(captions.begin(), {0, 0, caption_, true});
    }
    caption_.clear();
  }

  void begin_environment(std::string_view environment) {
    const bool has_width = is_one_of(environment, sized_environments);
    if (!has_width && !is_one_of(environment, tabular_environments)) return;
    consume_group(rest_, '[', ']');
    if (has_width) consume_group(rest_);
    consume_group(rest_, '[', ']');
    consume_group(rest_);
    read_rows(true);
  }

  /// \multirow{-3} is written in the last of its three rows, and fills the empty cells above it.
  void fill_multirow_cells(std::string_view markup) {
    constexpr std::size_t max_length = 200;
    const std::size_t offset = markup.find("\\multirow");
    if (offset == std::string_view::npos || row_.back().size() > max_length) return;
    markup.remove_prefix(offset + std::string_view("\\multirow").size());
    consume_group(markup, '[', ']');
    std::string_view count = trim(consume_group(markup));
    int row_count = consume_integer(count).value_or(0);
    const std::size_t column = row_.size() - 1;
    std::vector<Record>& records = tables_.back().records;
    for (auto record = records.rbegin(); record != records.rend() && row_count < -1;
         ++record, ++row_count) {
      if (row_[column].empty() || column >= record->size() || !record->cell(column).empty()) return;
      Cells cells = record->cells();
      cells[column] = row_[column];
      *record = {record->line(), cells};
    }
  }

  void end_cell() {
    std::string_view markup = cell_;
    std::size_t span = 1;
    if (const std::size_t offset = markup.find("\\multicolumn"); offset < markup.size()) {
      std::string_view arguments = markup.substr(offset + std::string_view("\\multicolumn").size());
      std::string_view count = trim(consume_group(arguments));
      span = std::clamp(consume_integer(count).value_or(1), 1, 100);
    }
    require_within_limit(cell_count_ += span, max_typeset_cells, "cells");
    row_.insert(row_.end(), span, to_plain_cell(markup));
    fill_multirow_cells(markup);
    if (row_line_ == 0) row_line_ = get_line();
    cell_.clear();
  }

  void end_row() {
    const bool is_first_cell = row_.empty();
    end_cell();
    const long row_line = std::exchange(row_line_, 0);
    Table& table = tables_.back();
    if (is_first_cell && row_.size() > 1) {  // a title across the table
      table.captions.push_back({row_line, table.records.size(), row_[0]});
    } else {
      append_typeset_row(table, row_line, row_);
    }
    row_.clear();
  }

  /// Returns false at the end of the table.
  bool read_command() {
    const std::string_view command = consume_command(rest_);
    if (command == "begin" || command == "end") environment_depth_ += command == "begin" ? 1 : -1;
    if (environment_depth_ < 0) return false;
    const bool is_outermost = environment_depth_ == 0 && brace_depth_ <= 0;
    if (is_outermost && is_one_of(command, "\\ tabularnewline cr startdata enddata")) {
      end_row();
      if (rest_.starts_with('*')) rest_.remove_prefix(1);
      if (rest_.starts_with('[')) consume_group(rest_, '[', ']');
    } else if (is_one_of(command, "caption tablecaption")) {
      add_caption();
    } else if (is_one_of(command, "tablecomments tablewidth tabletypesize tablecolumns tablenum")) {
      consume_group(rest_);
    } else if (command == "tablehead") {
      // Its argument contains rows.
      rest_.remove_prefix(std::min(rest_.size(), rest_.find('{') + 1));
    } else {
      (cell_ += '\\') += command;
    }
    return true;
  }

  void read_rows(bool requires_end) {
    require_within_limit(tables_.size() + 1, max_tables, "tables");
    const long start = get_line();
    tables_.push_back({Container::typeset});
    environment_depth_ = brace_depth_ = 0;
    while (!rest_.empty()) {
      const char c = rest_[0];
      rest_.remove_prefix(1);
      if (c == '\\') {
        if (!read_command()) break;
      } else if (c == '&' && environment_depth_ == 0 && brace_depth_ <= 0) {
        end_cell();
      } else {
        brace_depth_ = std::max(0, brace_depth_ + (c == '{' ? 1 : c == '}' ? -1 : 0));
        cell_ += c;
      }
    }
    if (requires_end && (environment_depth_ >= 0 || brace_depth_ > 0)) {
      throw BadInput(
          fmt::format("line {}: the table is truncated, or has an unclosed brace", start));
    }
    end_row();
  }

  std::string text_;
  std::string_view rest_;
  long line_ = 1;
  std::size_t counted_offset_ = 0;
  std::vector<Table> tables_;
  std::string caption_;
  std::size_t captioned_table_count_ = 0;
  Cells row_;
  long row_line_ = 0;
  std::string cell_;
  std::size_t cell_count_ = 0;
  int environment_depth_ = 0;
  int brace_depth_ = 0;
};

/// Whether some line contains '&' and a row terminator.
bool has_bare_row(std::string_view text) {
  for (std::size_t end = text.find("\\\\"); end < text.size(); end = text.find("\\\\")) {
    const std::string_view prefix = text.substr(0, end);
    if (prefix.substr(prefix.rfind('\n') + 1).find('&') != std::string_view::npos) return true;
    text.remove_prefix(end + 2);
  }
  return false;
}

}  // namespace

std::vector<Table> read_latex_tables(std::string_view text) {
  if (text.find("\\begin") != std::string_view::npos) return LatexReader(text).read_environments();
  return has_bare_row(text) ? LatexReader(text).read_bare_rows() : std::vector<Table>();
}

}  // namespace kerrball::check
