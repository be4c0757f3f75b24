// The human-readable format, the conclusion and the warnings.
#include <algorithm>
#include <functional>

#include <fmt/format.h>

#include "io/lists.hpp"
#include "io/text_table.hpp"
#include "kerrball/support/text.hpp"
#include "records/search_rows.hpp"
#include "verify/check/report/sections.hpp"

namespace kerrball::check {
namespace {

using TableGroup = std::vector<const TableResult*>;

/// Calls `emit` once for each distinct non-empty key, in order, with the names of its tables.
void group_tables(const Audit& audit, const std::function<std::string(const TableResult&)>& get_key,
                  const std::function<void(const std::string& names, const std::string& key,
                                           const TableGroup&)>& emit) {
  std::vector<std::string> keys;
  std::map<std::string, TableGroup> groups;
  for (const TableResult& table : audit.tables) {
    std::string key = get_key(table);
    groups[key].push_back(&table);
    if (groups[key].size() == 1 && !key.empty()) keys.push_back(std::move(key));
  }
  for (const std::string& key : keys) {
    const TableGroup& group = groups[key];
    const int number = group.front()->dataset->table_number;
    std::string names = format_path(*group.front()->dataset) +
                        (number > 0 ? fmt::format(", table {}", number) : "");
    if (group.size() > 1)
      names += " and " + format_count(group.size() - 1, number > 0 ? "more table" : "more file");
    emit(names, key, group);
  }
}

std::size_t count_rows(const TableGroup& group) {
  std::size_t count = 0;
  for (const TableResult* table : group) count += table->rows.size();
  return count;
}

std::string format_schemas(const Audit& audit) {
  std::string text;
  group_tables(
      audit, [](const TableResult& table) { return describe_schema(*table.dataset); },
      [&](const std::string& names, const std::string& schema, const TableGroup& group) {
        text += fmt::format("{}: {}, {}\n", names, format_count(count_rows(group), "row"), schema);
      });
  return text;
}

std::string format_diagnoses(const Audit& audit) {
  std::string text;
  group_tables(
      audit,
      [](const TableResult& table) { return table.diagnosis ? table.diagnosis->options : ""; },
      [&](const std::string& names, const std::string& options, const TableGroup& group) {
        Diagnosis total{options, group.front()->diagnosis.value().changes};
        for (const TableResult* table : group) {
          total.tried_count += table->diagnosis.value().tried_count;
          total.passing_count += table->diagnosis.value().passing_count;
          total.previous_passing_count += table->diagnosis.value().previous_passing_count;
        }
        text += fmt::format("{}: {}.\n", names,
                            describe_diagnosis(*group.front()->dataset, count_rows(group), total));
      });
  return text;
}

std::string format_searches(const std::vector<WindowSearch>& searches) {
  std::string text;
  for (const WindowSearch& entry : searches) {
    text += "\n" + wrap_text(join(entry.search ? describe_search(*entry.search, entry.l)
                                               : list_search_problems(entry),
                                  "\n"));
    for (const FoundMode& mode : entry.missing)
      text += "  lacking: " + describe_missing_mode(mode) + "\n";
    if (!entry.missing.empty() || !entry.is_complete()) continue;
    text += wrap_text(
        fmt::format("The rows have every mode of the window on the angular eigenvalues l = {} "
                    "(proved). Numerical "
                    "continuation (not proved) finds no other mode labelled l = {} there.",
                    format_list(entry.search.value().l), format_list(entry.l)));
  }
  return text;
}

std::string format_vanished_rows(const std::vector<Baseline::Entry>& entries) {
  constexpr std::size_t max_listed_count = 10;
  std::string text = entries.empty() ? "" : "\nRows of the baseline that have vanished:\n";
  for (std::size_t i = 0; i < std::min(entries.size(), max_listed_count); ++i)
    text += "  " + describe_vanished_row(entries[i]) + "\n";
  return text + (entries.size() > max_listed_count
                     ? fmt::format("  and {} more\n", entries.size() - max_listed_count)
                     : "");
}

std::vector<std::string> list_failure_reasons(const Audit& audit) {
  std::vector<std::string> reasons;
  const auto count_results = [](std::span<const RowResult> rows,
                                bool (RowResult::*predicate)() const) {
    return static_cast<std::size_t>(
        std::count_if(rows.begin(), rows.end(), std::mem_fn(predicate)));
  };
  const auto add_count = [&](std::size_t count, std::string_view subject) {
    if (count > 0) reasons.push_back(fmt::format("{}: {}", subject, count));
  };
  const bool has_baseline = audit.vanished_rows.has_value();
  if (const std::size_t count = count_results(audit.rows, &RowResult::is_failure); count > 0)
    reasons.push_back(fmt::format("{} {}{}", format_count(count, "row"),
                                  count == 1 ? "fails" : "fail",
                                  has_baseline ? " against the baseline" : ""));
  for (std::size_t i = 0; audit.convergence && i < audit.convergence->size(); ++i) {
    const ResolutionSeries& series = (*audit.convergence)[i];
    if (series.failure.empty() || !series.finest().is_failure()) continue;
    reasons.push_back(series.failure);
    break;
  }
  const auto has_failure = [&](const TableResult& table) {
    return count_results(table.rows, &RowResult::is_failure) > 0;
  };
  if (audit.tables.size() > 1)
    add_count(std::count_if(audit.tables.begin(), audit.tables.end(), has_failure),
              "tables with failures");
  add_count(has_baseline ? audit.vanished_rows->size() : 0,
            "rows of the baseline that have vanished");
  add_count(audit.count_missing_modes(), "modes of the window that are lacking");
  add_count(count_results(audit.rows, &RowResult::is_undecided), "rows that could not be decided");
  add_count(audit.count_incomplete_searches(), "incomplete searches");
  return reasons;
}

}  // namespace

std::string format_conclusion(const Audit& audit) {
  std::vector<std::string> counts;
  for (const Verdict verdict : verdicts) {
    const auto count = std::count_if(audit.rows.begin(), audit.rows.end(),
                                     [&](const RowResult& x) { return x.verdict == verdict; });
    if (count > 0) counts.push_back(fmt::format("{} {}", count, to_string(verdict)));
  }
  const std::string totals =
      fmt::format("{} at --tol {}: {}.", format_count(audit.rows.size(), "row"),
                  format_scientific(audit.tolerances.main, 6), join(counts, ", "));
  if (audit.has_failure() || audit.has_undecided())
    return fmt::format("FAILED: {}. {}", join(list_failure_reasons(audit), "; "), totals);
  const auto has_row = [&](auto predicate) {
    return std::any_of(audit.rows.begin(), audit.rows.end(), predicate);
  };
  const char* reason =
      has_row([](const RowResult& x) { return x.verdict != Verdict::ok && !x.is_coarse; })
          ? "no row is worse than in the baseline"
      : has_row([](const RowResult& x) { return x.is_coarse; })
          ? "each series reaches the tolerance or is still converging to the true value"
          : "every row is within the tolerance";
  return fmt::format("PASSED: {}. {}", reason, totals);
}

std::string format_text_report(const Audit& audit) {
  return format_schemas(audit) +
         (audit.convergence ? format_convergence(audit) + format_row_table(audit)
                            : format_row_table(audit) + format_digit_table(audit)) +
         (audit.searches ? format_searches(*audit.searches) : "") +
         (audit.vanished_rows ? format_vanished_rows(*audit.vanished_rows) : "") + "\n" +
         format_diagnoses(audit) + format_conclusion(audit) + "\n";
}

std::vector<std::string> list_warnings(const Audit& audit, bool has_summary, bool has_warnings) {
  std::vector<std::string> warnings;
  const auto add_warning = [&](const std::string& names, const std::string& key,
                               const TableGroup& /*group*/) {
    warnings.push_back(names + ": " + key);
  };
  if (!has_warnings)
    group_tables(
        audit, [](const TableResult& table) { return join(table.dataset->summary.warnings, "; "); },
        add_warning);
  if (const auto count = std::count_if(audit.rows.begin(), audit.rows.end(),
                                       std::mem_fn(&RowResult::is_undecided));
      count > 0)
    warnings.push_back(fmt::format(
        "rows that could not be decided, each with its cause in the report: {}", count));
  for (std::size_t i = 0; audit.searches && i < audit.searches->size(); ++i) {
    const WindowSearch& entry = (*audit.searches)[i];
    for (std::string& line : list_search_problems(entry)) warnings.push_back(std::move(line));
    for (const FoundMode& mode : entry.missing) {
      if (!has_summary)
        warnings.push_back(
            fmt::format("lacking at {}: {}", describe_sector(entry), describe_missing_mode(mode)));
    }
  }
  if (has_summary) return warnings;
  group_tables(
      audit,
      [](const TableResult& table) {
        return table.dataset->summary.unused_columns.empty()
                   ? ""
                   : describe_unused_columns(*table.dataset);
      },
      add_warning);
  warnings.push_back(format_conclusion(audit));
  return warnings;
}

plot::Figure make_figure(const Audit& audit) {
  return audit.convergence ? make_convergence_figure(audit) : make_digit_figure(audit);
}

}  // namespace kerrball::check
