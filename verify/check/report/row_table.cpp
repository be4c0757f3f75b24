// The table of rows in the human-readable format.
#include <algorithm>
#include <functional>
#include <tuple>

#include <fmt/format.h>

#include "io/text_table.hpp"
#include "kerrball/ball/decimal.hpp"
#include "verify/check/compare/locate.hpp"
#include "verify/check/read/text.hpp"
#include "verify/check/report/sections.hpp"

namespace kerrball::check {
namespace {

using RowList = std::vector<const RowResult*>;

/// Failures come first, then undecided rows, each in order of decreasing error.
RowList select_worst_rows(RowList rows) {
  constexpr std::ptrdiff_t max_count = 15;
  const auto get_rank = [](const RowResult* x) {
    return std::tuple(!x->is_failure(), !x->is_undecided(), x->verdict == Verdict::ok,
                      x->error ? -x->error->approx() : -HUGE_VAL, x);
  };
  const auto count = std::count_if(rows.begin(), rows.end(),
                                   [](const RowResult* x) { return x->verdict != Verdict::ok; });
  std::partial_sort(
      rows.begin(), rows.begin() + max_count, rows.end(),
      [&](const RowResult* x, const RowResult* y) { return get_rank(x) < get_rank(y); });
  rows.resize(std::clamp(count, max_count / 3, max_count));
  return rows;
}

/// The length of the directory that contains all the files.
std::size_t get_common_directory_length(const std::vector<Dataset>& datasets) {
  std::string_view prefix = datasets.front().source->path();
  for (const Dataset& dataset : datasets) {
    const std::string& path = dataset.source->path();
    prefix = {prefix.begin(),
              std::mismatch(prefix.begin(), prefix.end(), path.begin(), path.end()).first};
  }
  return prefix.rfind('/') + 1;
}

struct RowColumn {
  std::string heading;
  /// A column that is empty in every listed row is not shown.
  std::function<std::string(const RowResult&)> format_cell;
};

std::vector<RowColumn> list_table_columns(const Audit& audit) {
  using Result = const RowResult&;
  const Quantity& quantity = audit.quantity();
  const auto format_label = [](bool is_known, int value) {
    return is_known ? std::to_string(value) : "?";
  };
  const std::size_t directory_length = get_common_directory_length(audit.datasets);
  std::vector<RowColumn> columns{
      {"<file",
       [&, directory_length](Result x) {
         return audit.datasets.size() > 1
                    ? to_printable(x.dataset->source->path().substr(directory_length))
                    : "";
       }},
      {"line", [](Result x) { return std::to_string(x.row->line); }},
      {"s", [](Result x) { return std::to_string(x.label.s); }},
      {"l", [=](Result x) { return format_label(x.row->l || x.has_mode_label(), x.label.l); }},
      {"m", [=](Result x) { return format_label(x.row->m.has_value(), x.label.m); }},
      {"n",
       [=, &quantity](Result x) {
         return quantity.has_label('n') ? format_label(x.row->n || x.has_mode_label(), x.label.n)
                                        : "";
       }},
      {"<branch",
       [](Result x) {
         return x.row->parse_error.empty() && x.has_mode_label() &&
                        to_signed_branch(x.label, x.a).branch == Branch::mirror
                    ? "mirror"
                    : "";
       }},
      {"<a", [&quantity](Result x) {
         return !quantity.has_label('a') ? "" : x.row->a ? format_spin(x.a.exact()) : "?";
       }}};
  for (std::size_t i = 0; i < quantity.inputs.size(); ++i)
    columns.push_back({"<" + std::string(quantity.inputs[i].key), [i](Result x) {
                         return i < x.row->inputs.size() ? x.row->inputs[i].to_string() : "";
                       }});
  columns.push_back(
      {"error", [](Result x) { return x.error ? format_upper_bound(*x.error, 2) : ""; }});
  columns.push_back({"digits", [](Result x) {
                       const auto digits = x.count_digits();
                       return digits ? fmt::format("{} of {}", digits->correct, digits->printed)
                                     : "";
                     }});
  for (const OutputSpec& output : quantity.outputs) {
    columns.push_back({fmt::format("in {}", output.key), [&output](Result x) {
                         const OutputError* error = x.find_output_error(output.key);
                         return error != nullptr ? format_upper_bound(error->error, 2) : "";
                       }});
  }
  columns.push_back({"<verdict", [](Result x) { return std::string(to_string(x.verdict)); }});
  return columns;
}

}  // namespace

std::string format_row_table(const Audit& audit) {
  constexpr std::size_t max_inline_note_length = 50;
  const std::size_t max_complete_count = audit.is_unlabelled() ? 200 : 30;
  RowList listed;
  for (const RowResult& result : audit.rows) {
    if (!audit.convergence || !result.is_passing()) listed.push_back(&result);
  }
  if (listed.empty()) return "";
  const RowList rows = listed.size() <= max_complete_count ? listed : select_worst_rows(listed);
  std::vector<RowColumn> columns = list_table_columns(audit);
  std::erase_if(columns, [&](const RowColumn& column) {
    return std::all_of(rows.begin(), rows.end(),
                       [&](const RowResult* x) { return column.format_cell(*x).empty(); });
  });
  std::vector<std::string> headings, footnotes;
  headings.reserve(columns.size() + 1);
  for (const RowColumn& column : columns) headings.push_back(column.heading);
  headings.emplace_back("<");
  TextTable table(headings);
  for (const RowResult* result : rows) {
    std::vector<std::string> cells;
    cells.reserve(headings.size());
    for (const RowColumn& column : columns) cells.push_back(column.format_cell(*result));
    std::string note = describe_findings(*result);
    if (note.size() > max_inline_note_length) {
      const std::size_t index =
          std::find(footnotes.begin(), footnotes.end(), note) - footnotes.begin();
      if (index == footnotes.size()) footnotes.push_back(note);
      note = fmt::format("[{}]", index + 1);
    }
    cells.push_back(note);
    table.add_row(cells);
  }
  std::string text =
      (rows.size() == listed.size()
           ? "\n"
           : fmt::format("\nThe worst {} rows (JSON and CSV list all):\n", rows.size())) +
      table.to_string();
  for (std::size_t i = 0; i < footnotes.size(); ++i)
    text += wrap_text(fmt::format("[{}] {}", i + 1, footnotes[i]), "    ");
  return text;
}

}  // namespace kerrball::check
