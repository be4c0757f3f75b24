#include "verify/check/compare/diagnose.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "kerrball/support/text.hpp"
#include "verify/check/compare/compare.hpp"
#include "verify/check/compare/resolution.hpp"
#include "verify/check/compare/screening.hpp"
#include "verify/check/compare/unlabelled.hpp"
#include "verify/check/compare/verdict.hpp"

namespace kerrball::check {
namespace {

/// Options are screened on a few rows, and the best are tried on more.
constexpr std::size_t screened_row_count = 5;
constexpr std::size_t tried_row_count = 300;

bool accept_row(const RowResult& /*result*/) { return true; }

/// The options themselves if they read the file; if they leave an ambiguity, each that resolves it.
std::vector<ReadOptions> list_valid_readings(Source& source, const ReadOptions& options,
                                             int depth = 0) {
  constexpr int max_depth = 2;
  constexpr std::size_t max_reading_count = 12;
  std::vector<ReadOptions> readings;
  try {
    source.read(options, screened_row_count);
    readings.push_back(options);
  } catch (const SchemaError& error) {
    for (const ReadOptions& candidate : error.candidates) {
      if (error.kind != SchemaError::Kind::ambiguous || depth == max_depth ||
          readings.size() >= max_reading_count)
        break;
      for (ReadOptions& reading : list_valid_readings(source, candidate, depth + 1))
        readings.push_back(std::move(reading));
    }
  } catch (const BadInput&) {
    return {};
  }
  return readings;
}

struct TrialResult {
  std::size_t row_count = 0;
  std::size_t passing_count = 0;
  /// The upper quartile of the errors.
  double typical_error = HUGE_VAL;
};

/// Reads the file with these options, and checks at most `row_count` of its rows. A trial on few
/// rows also reads only few.
TrialResult run_trial(Source& source, const ReadOptions& options, std::size_t row_count,
                      const Tolerances& tolerances, const Execution& execution) {
  std::vector<Dataset> datasets;
  try {
    datasets = source.read(options, row_count < tried_row_count ? row_count : max_rows);
  } catch (const BadInput&) {
    return {};
  }
  const Dataset& dataset = datasets.front();
  std::vector<RowResult> results;
  const std::size_t count = std::min(row_count, dataset.rows.size());
  for (std::size_t i = 0; i < count; ++i)
    results.emplace_back(dataset, dataset.rows[(2 * i + 1) * dataset.rows.size() / (2 * count)],
                         dataset.conventions);
  const auto is_implausible = [](const RowResult& x) {
    return x.row->omega && x.row->parse_error.empty() && !is_plausible(x.label, x.approx_omega());
  };
  if (2 * std::count_if(results.begin(), results.end(), is_implausible) > std::ssize(results))
    return {};
  compare_rows(results, tolerances, execution);
  mark_duplicates(results);
  if (options.resolution) analyze_resolution(results, tolerances, execution);
  std::vector<double> errors;
  errors.reserve(count);
  for (const RowResult& result : results)
    errors.push_back(result.error ? result.error->approx() : HUGE_VAL);
  std::sort(errors.begin(), errors.end());
  return {count,
          static_cast<std::size_t>(
              std::count_if(results.begin(), results.end(), std::mem_fn(&RowResult::is_passing))),
          errors[3 * count / 4]};
}

/// Returns a diagnosis if the options make at least half of the failing rows pass. If the rows come
/// near their references but lack the digits, it includes the tolerance that they meet.
std::optional<Diagnosis> verify_options(Source& source, const ReadOptions& options,
                                        std::size_t previous_passing_count, double previous_error,
                                        const Tolerances& tolerances, const Execution& execution) {
  constexpr double max_tolerance = 1e-3;
  for (const ReadOptions& reading : list_valid_readings(source, options)) {
    Diagnosis diagnosis{format_option_changes(source.options(), reading)};
    TrialResult trial = run_trial(source, reading, tried_row_count, tolerances, execution);
    const auto is_success = [&] {
      return trial.passing_count > previous_passing_count &&
             2 * trial.passing_count >= trial.row_count + previous_passing_count;
    };
    if (!is_success() && trial.typical_error < std::min(max_tolerance, previous_error / 30) &&
        trial.typical_error > tolerances.main.approx()) {
      const long exponent = std::lround(std::ceil(std::log10(trial.typical_error)));
      diagnosis.options += fmt::format(" --tol 1e{}", exponent);
      trial = run_trial(source, reading, tried_row_count,
                        {Rational::power_of_ten(exponent), tolerances.outputs}, execution);
    }
    if (!is_success()) continue;
    diagnosis.tried_count = trial.row_count;
    diagnosis.passing_count = trial.passing_count;
    diagnosis.previous_passing_count = previous_passing_count;
    return diagnosis;
  }
  return std::nullopt;
}

bool is_promising(Source& source, const ReadOptions& options, const Tolerances& tolerances,
                  const Execution& execution) {
  const TrialResult trial = run_trial(source, options, screened_row_count, tolerances, execution);
  return 2 * trial.passing_count > trial.row_count || trial.typical_error < 1e-3;
}

/// The combinations of an output's conventions, in order of the number of changes.
std::vector<Conventions> list_output_conventions(const Conventions& base,
                                                 const OutputSpec& output) {
  std::vector<Conventions> combinations{base};
  for (const ConventionKind kind : output.conventions) {
    for (const Conventions& previous : std::vector(combinations)) {
      for (const Convention& convention : list_conventions(kind)) {
        if (&convention != &base[kind] && convention.name != "none")
          combinations.emplace_back(previous).set(convention);
      }
    }
  }
  std::stable_sort(combinations.begin(), combinations.end(),
                   [&](const Conventions& x, const Conventions& y) {
                     return x.list_changes(base).size() < y.list_changes(base).size();
                   });
  return combinations;
}

/// The rows have their proved values, so that each convention costs only a comparison.
Conventions screen_output_conventions(std::vector<RowResult>& rows, Conventions conventions,
                                      const OutputSpec& output, const Tolerances& tolerances) {
  const auto count_wrong = [&](const Conventions& candidate) {
    std::size_t count = 0;
    for (RowResult& result : rows) {
      result.conventions = candidate;
      decide_verdict(result, *result.proved_values, "", tolerances);
      const OutputError* error = result.find_output_error(output.key);
      count += error != nullptr && error->is_too_large ? 1 : 0;
    }
    return count;
  };
  const std::size_t initial_count = count_wrong(conventions);
  // An A that is nowhere near the separation constant is another quantity, such as an amplitude.
  const bool is_unrelated =
      output.is_auxiliary && output.key == "A" &&
      std::all_of(rows.begin(), rows.end(), [](const RowResult& x) {
        const OutputError* error = x.find_output_error("A");
        return error != nullptr &&
               error->error.approx() > 0.5 * std::abs(x.proved_values->get("A").approx());
      });
  std::size_t best_count = (initial_count + 1) / 2;
  for (const Conventions& candidate : list_output_conventions(conventions, output)) {
    if (best_count == 0) break;
    if (const std::size_t count = count_wrong(candidate); count < best_count) {
      best_count = count;
      conventions = candidate;
    }
  }
  if (is_unrelated && initial_count > 0 && count_wrong(conventions) == initial_count)
    conventions.set(ConventionKind::separation, "none");
  return conventions;
}

Conventions screen_all_conventions(std::span<const RowResult> results, const Tolerances& tolerances,
                                   const Execution& execution) {
  constexpr std::size_t sample_size = 12;
  const Dataset& dataset = *results.front().dataset;
  const std::optional<Conventions> screened = screen_conventions(results, tolerances);
  Conventions conventions = screened.value_or(dataset.conventions);
  std::vector<RowResult> rows;
  const auto has_wrong_output = [&](const RowResult& x) {
    return x.is_failure() && !x.output_errors.empty() && (screened || !x.is_frequency_wrong);
  };
  for (const RowResult* result : sample_rows(results, sample_size, has_wrong_output))
    rows.emplace_back(dataset, *result->row, conventions);
  compare_rows(rows, tolerances, execution, true);
  std::erase_if(
      rows, [](const RowResult& x) { return !x.proved_values || x.verdict == Verdict::unproved; });
  for (const OutputSpec& output : dataset.quantity->outputs)
    conventions = screen_output_conventions(rows, conventions, output, tolerances);
  return conventions;
}

ReadOptions apply_changes(ReadOptions options, const std::vector<const Convention*>& changes) {
  for (const Convention* change : changes)
    options = options.with_convention(change->kind, change->name);
  return options;
}

}  // namespace

std::optional<Diagnosis> diagnose(std::span<const RowResult> results, const Tolerances& tolerances,
                                  const Execution& execution) {
  using enum ConventionKind;
  const RowSample failures = sample_rows(results, 1, std::mem_fn(&RowResult::is_failure));
  if (failures.empty()) return std::nullopt;
  const RowResult& failure = *failures.front();
  const Dataset& dataset = *failure.dataset;
  Source& source = *dataset.source;
  const RowSample sample = sample_rows(results, tried_row_count, accept_row);
  const std::size_t passing_count = std::count_if(
      sample.begin(), sample.end(), [](const RowResult* x) { return x->is_passing(); });
  const auto verify = [&](const ReadOptions& options) {
    return verify_options(source, options, passing_count,
                          failure.error ? failure.error->approx() : HUGE_VAL, tolerances,
                          execution);
  };
  ReadOptions options = source.options();
  if (dataset.table_number > 0) options.table = dataset.table_number;

  std::vector<RowResult> finest_rows;  // coarse rows say nothing about conventions
  for (std::size_t i = 0; options.resolution && i < results.size(); ++i) {
    if (!results[i].is_coarse) finest_rows.push_back(results[i]);
  }
  std::vector<std::vector<const Convention*>> candidates{
      screen_all_conventions(options.resolution ? finest_rows : results, tolerances, execution)
          .list_changes(dataset.conventions)};
  // These cannot be screened: -s has the same frequencies, and an unlabelled row names no mode.
  const bool has_only_wrong_outputs = !failure.output_errors.empty() && !failure.is_frequency_wrong;
  for (const Convention& weight : list_conventions(s)) {
    const bool is_opposite = weight.name == std::to_string(-failure.label.s);
    if (has_only_wrong_outputs && !failure.row->s && &weight != &dataset.conventions[s] &&
        (is_opposite || !failure.row->omega))
      candidates.push_back({&weight});
  }
  if (failure.verdict == Verdict::spurious && 2 * passing_count < sample.size()) {
    for (const auto& [kind, name] :
         {std::pair(im_sign, "positive"), {units, "2M"}, {units, "rh"}, {m_sign, "opposite"}})
      candidates.push_back({&get_convention(kind, name)});
  }
  for (const std::vector<const Convention*>& changes : candidates) {
    if (changes.empty()) continue;
    const ReadOptions changed = apply_changes(options, changes);
    if (&changes != &candidates.front() && !is_promising(source, changed, tolerances, execution))
      continue;
    if (std::optional<Diagnosis> diagnosis = verify(changed)) {
      diagnosis->changes = changes;
      return diagnosis;
    }
  }
  // Another reading of the labels can explain only a table in which most rows fail.
  for (const ReadOptions& alternative : dataset.alternatives) {
    if (2 * passing_count > sample.size() || (failure.error && failure.error->approx() < 1e-3) ||
        !is_promising(source, alternative, tolerances, execution))
      continue;
    if (std::optional<Diagnosis> diagnosis = verify(alternative)) return diagnosis;
  }
  return std::nullopt;
}

std::string explain_rejection(Source& source, const SchemaError& error,
                              const Tolerances& tolerances, const Execution& execution) {
  constexpr std::size_t max_candidate_count = 60;
  const auto candidates =
      std::span(error.candidates).first(std::min(error.candidates.size(), max_candidate_count));
  if (error.kind != SchemaError::Kind::ambiguous) {
    for (const ReadOptions& guess : candidates) {
      if (!is_promising(source, guess, tolerances, execution)) continue;
      if (const auto diagnosis =
              verify_options(source, guess, 0, HUGE_VAL, tolerances, execution)) {
        return fmt::format("{}; with {}, {} of {} rows would pass", error.what(),
                           diagnosis->options, diagnosis->passing_count, diagnosis->tried_count);
      }
    }
    return error.what() + std::string(error.kind == SchemaError::Kind::no_result
                                          ? "; use --columns or --preset"
                                          : "");
  }
  std::vector<std::string> readings;
  for (const ReadOptions& candidate : candidates) {
    for (const ReadOptions& reading : list_valid_readings(source, candidate))
      readings.push_back(format_option_changes(source.options(), reading));
  }
  if (readings.empty()) {  // each requires further options, which the next run names
    for (const ReadOptions& candidate : candidates)
      readings.push_back(format_option_changes(source.options(), candidate));
  }
  return error.what() +
         (readings.empty() ? "" : "; select a reading with " + join(readings, " or with "));
}

}  // namespace kerrball::check
