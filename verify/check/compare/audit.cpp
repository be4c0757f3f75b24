#include "verify/check/compare/audit.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "kerrball/support/memory.hpp"
#include "verify/check/compare/compare.hpp"
#include "verify/check/compare/other_modes.hpp"
#include "verify/check/compare/rounded_spin.hpp"
#include "verify/check/compare/unlabelled.hpp"
#include "verify/check/read/text.hpp"

namespace kerrball::check {
namespace {

std::vector<Dataset> read_source(Source& source, const Tolerances& tolerances,
                                 const Execution& execution) {
  std::string message;
  try {
    return source.read(source.options());
  } catch (const SchemaError& error) {
    message = explain_rejection(source, error, tolerances, execution);
  } catch (const BadInput& error) {
    message = error.what();
  }
  if (message.starts_with("cannot ") && contains(message, source.path()))
    throw BadInput(to_printable(message));
  throw BadInput(to_printable(
      fmt::format("{}{} {}", source.path(), message.starts_with("line ") ? "," : ":", message)));
}

void warn_of_unused_tolerances(Dataset& dataset, const Tolerances& tolerances) {
  for (const auto& tolerance : tolerances.outputs) {
    const auto has_output = [&](const Row& row) {
      return std::any_of(row.values.begin(), row.values.end(),
                         [&](const OutputValue& x) { return x.output->key == tolerance.first; });
    };
    if (std::none_of(dataset.rows.begin(), dataset.rows.end(), has_output))
      dataset.summary.warnings.push_back(
          fmt::format("--tol-{0} is not used: no column is read as {0}", tolerance.first));
  }
}

/// Numbers in other units are not modes, so a search for other modes would be wasted.
bool has_other_units(const std::optional<Diagnosis>& diagnosis) {
  return diagnosis &&
         std::any_of(diagnosis->changes.begin(), diagnosis->changes.end(),
                     [](const Convention* change) {
                       return change->kind == ConventionKind::spin_units ||
                              get_option(change->kind).target == ConventionTarget::frequency;
                     });
}

}  // namespace

Audit::Audit(const AuditRequest& request, const Execution& execution)
    : tolerances(request.tolerances) {
  constexpr double bytes_per_row = 1500;
  std::optional<Baseline> baseline;
  if (request.baseline) baseline.emplace(*request.baseline);
  std::size_t row_count = 0;
  for (const auto& source : request.sources) {
    for (Dataset& dataset : read_source(*source, tolerances, execution)) {
      warn_of_unused_tolerances(dataset, tolerances);
      require_within_limit(row_count += dataset.rows.size(), max_rows, "rows");
      datasets.push_back(std::move(dataset));
    }
  }
  require_memory(bytes_per_row * static_cast<double>(row_count),
                 fmt::format("checking {} rows", row_count));
  rows.reserve(row_count);
  for (const Dataset& dataset : datasets) {
    for (const Row& row : dataset.rows) rows.emplace_back(dataset, row, dataset.conventions);
  }
  if (request.window) require_few_searches(rows);
  compare_rows(rows, tolerances, execution);

  std::vector<RowResult*> unexplained;
  std::span<RowResult> remaining = rows;
  for (const Dataset& dataset : datasets) {
    const std::span<RowResult> table_rows = remaining.first(dataset.rows.size());
    remaining = remaining.subspan(table_rows.size());
    mark_duplicates(table_rows);
    if (dataset.source->options().resolution) {
      if (!convergence) convergence.emplace();
      for (ResolutionSeries& series : analyze_resolution(table_rows, tolerances, execution))
        convergence->push_back(std::move(series));
    }
    tables.push_back({&dataset, table_rows, diagnose(table_rows, tolerances, execution)});
    for (RowResult& result : table_rows) {
      if (!result.is_coarse && result.is_frequency_wrong &&
          !has_other_units(tables.back().diagnosis))
        unexplained.push_back(&result);
    }
  }
  find_other_modes(unexplained, tolerances, execution);
  fit_rounded_spins(unexplained, execution);
  if (request.window) searches = find_missing_modes(rows, *request.window, execution);
  if (baseline) vanished_rows = baseline->compare(rows);
}

std::size_t Audit::count_missing_modes() const {
  std::size_t count = 0;
  for (std::size_t i = 0; searches && i < searches->size(); ++i)
    count += (*searches)[i].missing.size();
  return count;
}

std::size_t Audit::count_incomplete_searches() const {
  return searches ? std::count_if(searches->begin(), searches->end(),
                                  std::not_fn(&WindowSearch::is_complete))
                  : 0;
}

bool Audit::has_failure() const {
  return std::any_of(rows.begin(), rows.end(), std::mem_fn(&RowResult::is_failure)) ||
         count_missing_modes() > 0 || (vanished_rows && !vanished_rows->empty());
}

bool Audit::has_undecided() const {
  return std::any_of(rows.begin(), rows.end(), std::mem_fn(&RowResult::is_undecided)) ||
         count_incomplete_searches() > 0;
}

}  // namespace kerrball::check
