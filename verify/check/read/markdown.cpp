// Markdown tables, parsed by cmark-gfm.
#include <cmark-gfm-extension_api.h>
#include <cmark-gfm.h>

#include <algorithm>
#include <memory>
#include <mutex>

#include <fmt/format.h>

#include "kerrball/support/errors.hpp"
#include "kerrball/support/interrupt.hpp"
#include "kerrball/support/text.hpp"
#include "verify/check/read/limits.hpp"
#include "verify/check/read/markup.hpp"
#include "verify/check/read/text.hpp"
#include "verify/check/read/typeset.hpp"

// From cmark-gfm-core-extensions.h, which in version 0.29.0.gfm.8 includes an uninstalled header.
extern "C" void cmark_gfm_core_extensions_ensure_registered();

namespace kerrball::check {
namespace {

using MarkdownTree = std::unique_ptr<cmark_node, void (*)(cmark_node*)>;

MarkdownTree parse_markdown(std::string_view text) {
  static std::mutex mutex;  // the extensions and the inline parser use global state
  const std::lock_guard lock(mutex);
  cmark_gfm_core_extensions_ensure_registered();
  const std::unique_ptr<cmark_parser, void (*)(cmark_parser*)> parser(
      cmark_parser_new(CMARK_OPT_DEFAULT), cmark_parser_free);
  cmark_parser_attach_syntax_extension(parser.get(), cmark_find_syntax_extension("table"));
  cmark_parser_feed(parser.get(), text.data(), text.size());
  return {cmark_parser_finish(parser.get()), cmark_node_free};
}

/// Cells are taken as source text, since Markdown's inline syntax would corrupt LaTeX in them.
void append_markdown_rows(Table& table, cmark_node* table_node) {
  // The header row reports the first line of the paragraph that it ends.
  long line = cmark_node_get_end_line(table_node);
  std::vector<cmark_node*> rows;
  for (cmark_node* row = cmark_node_first_child(table_node); row; row = cmark_node_next(row))
    rows.push_back(row);
  if (rows.size() > 1) line = cmark_node_get_start_line(rows[1]) - 1;
  for (cmark_node* row : rows) {
    check_interrupt();
    Cells cells;
    for (cmark_node* cell = cmark_node_first_child(row); cell; cell = cmark_node_next(cell))
      cells.push_back(to_plain_cell(cmark_node_get_string_content(cell)));
    append_typeset_row(table, row == rows[0] ? line - 1 : cmark_node_get_start_line(row), cells);
  }
}

}  // namespace

void append_typeset_row(Table& table, long line, const Cells& cells) {
  const auto is_filler = [](const std::string& cell) {
    return contains_only(cell, "-.:= ") || cell.ends_with("dots");
  };
  if (std::all_of(cells.begin(), cells.end(), is_filler)) return;
  const auto is_part_of_first = [&](const std::string& cell) {
    return cell.empty() || cell == cells[0];
  };
  // In a column of cells such as "n = 1", such a cell alone is a row without values.
  const bool is_label_column =
      !table.records.empty() && contains(table.records.back().cell(0), "=");
  if (contains(cells[0], "=") && !is_label_column &&
      std::all_of(cells.begin(), cells.end(), is_part_of_first)) {
    table.captions.push_back({line, table.records.size(), cells[0]});
  } else {
    table.records.emplace_back(line, cells);
  }
}

std::vector<Table> read_markdown_tables(std::string_view text) {
  constexpr std::size_t max_caption_count = 50;
  constexpr std::size_t max_caption_length = 2000;
  if (!contains(text, "|") || !(contains(text, "--") || contains(text, "-|"))) return {};
  require_within_limit(std::count(text.begin(), text.end(), '|'), max_typeset_cells, "cells");
  const MarkdownTree tree = parse_markdown(text);
  const std::unique_ptr<cmark_iter, void (*)(cmark_iter*)> iterator(cmark_iter_new(tree.get()),
                                                                    cmark_iter_free);
  const std::vector<std::string_view> lines = split(text, '\n');
  std::vector<Table> tables;
  std::vector<Caption> captions;
  long next_line = 1;
  long stray_row_line = 0;
  const auto read_prose_until = [&](long end_line) {
    for (; next_line < std::min<long>(end_line, std::ssize(lines) + 1); ++next_line) {
      const std::string_view line = trim(lines[next_line - 1]);
      if (stray_row_line == 0 && line.starts_with('|') && contains_any(line, "0123456789"))
        stray_row_line = next_line;
      if (!contains(line, "=")) continue;
      std::string prose = to_plain_text(line.substr(0, max_caption_length));
      std::erase_if(prose, [](char c) { return c == '*' || c == '`'; });
      captions.push_back({next_line, 0, std::move(prose)});
      if (captions.size() > max_caption_count) captions.erase(captions.begin());
    }
  };
  for (auto event = CMARK_EVENT_NONE; event != CMARK_EVENT_DONE;
       event = cmark_iter_next(iterator.get())) {
    cmark_node* node = cmark_iter_get_node(iterator.get());
    if (event != CMARK_EVENT_ENTER || cmark_node_get_type_string(node) != std::string_view("table"))
      continue;
    require_within_limit(tables.size() + 1, max_tables, "tables");
    Table table{Container::typeset};
    append_markdown_rows(table, node);
    if (table.records.empty()) continue;
    for (Caption& caption : captions) caption.is_superseded = true;
    read_prose_until(table.records.front().line());
    next_line = cmark_node_get_start_line(cmark_node_last_child(node)) + 1;
    table.captions.insert(table.captions.begin(), captions.begin(), captions.end());
    tables.push_back(std::move(table));
  }
  read_prose_until(std::ssize(lines) + 1);
  if (!tables.empty() && stray_row_line > 0) {
    throw BadInput(fmt::format(
        "line {}: the row belongs to no Markdown table; expected no blank line above it, and as "
        "many header cells as the rule has",
        stray_row_line));
  }
  return tables;
}

}  // namespace kerrball::check
