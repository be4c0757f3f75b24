#include "verify/published.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "kerrball/ball/decimal.hpp"
#include "kerrball/study/modes.hpp"
#include "kerrball/support/errors.hpp"
#include "records/mode_rows.hpp"
#include "verify/published_table.hpp"

namespace kerrball::verify {
namespace {

long get_comparison_digits(const PublishedRow& row) {
  long decimals = 0;
  for (const PublishedFigure& figure : row.figures) {
    decimals = std::max(decimals, count_printed_decimals(figure.printed));
  }
  return decimals + 10;
}

/// The reference values in the conventions of the source.
std::array<Real, 4> compute_reference_figures(const KerrEnclosure& kerr,
                                              const PublishedTable& table) {
  Complex omega = table.prints_twice_mass ? 2 * kerr.omega() : kerr.omega();
  if (table.prints_positive_im) omega = conj(omega);
  return {omega.real(), omega.imag(), kerr.separation().real(), kerr.separation().imag()};
}

struct PublishedRowResult {
  Json json;
  /// Empty if the row is as listed.
  std::string failure_message = {};
  bool is_contradicted = false;
  /// Of M omega.
  double error = 0;
};

PublishedRowResult compare_row(const PublishedRow& row, const PublishedTable& table) {
  PublishedRowResult result{serialize_label(row.mode.label, row.mode.a)};
  result.json["line"] = row.line;
  const long digits = get_comparison_digits(row);
  const KerrEnclosure kerr = certified_mode(row.mode.label, row.mode.a, {digits});
  const Precision precision = digits_to_bits(digits);
  const std::array<Real, 4> reference_values = compute_reference_figures(kerr, table);
  const Complex omega_difference(row.figures[0].value(precision) - reference_values[0],
                                 row.figures[1].value(precision) - reference_values[1]);
  result.error = abs(omega_difference).approx() / (table.prints_twice_mass ? 2 : 1);
  result.json["omega"] = serialize_ball(kerr.omega(), digits);
  result.json["error"] = serialize_estimate(result.error, 2);

  for (std::size_t k = 0; k < reference_values.size(); ++k) {
    const PublishedFigure& figure = row.figures[k];
    if (figure.printed.empty()) continue;
    const Real reference_value = reference_values[k].at(precision);
    const double difference = (figure.value(precision) - reference_value).approx();
    const bool is_correct = figure.is_rounding_of(reference_value);
    result.is_contradicted |= !is_correct;
    result.json[figure_names[k]] = {
        {"printed", figure.printed},
        {"off", is_correct ? Json() : Json(fmt::format("{:.1e}", difference))}};
    if (std::string failure_message = figure.check_discrepancy(figure_names[k], reference_value);
        !failure_message.empty())
      result.failure_message = std::move(failure_message);
  }
  return result;
}

}  // namespace

Comparison compare_published(const std::string& path, const Execution& execution) {
  const PublishedTable table = read_published_table(path);
  std::vector<PublishedRowResult> results(table.rows.size());
  parallel_for(results.size(), execution, "checking " + table.name, [&](std::size_t i) {
    try {
      results[i] = compare_row(table.rows[i], table);
    } catch (const Unproved& failure) {
      results[i] = {{{"line", table.rows[i].line}}, std::string("unproved: ") + failure.what()};
    }
  });

  Json rows = Json::array();
  std::string failures;
  long contradicted_count = 0;
  std::size_t max_error_index = 0;
  for (std::size_t i = 0; i < results.size(); ++i) {
    PublishedRowResult& result = results[i];
    result.json["passed"] = result.failure_message.empty();
    result.json["known_discrepancy"] = result.is_contradicted && result.failure_message.empty();
    result.json["note"] = table.rows[i].note;
    rows.push_back(std::move(result.json));
    if (!result.failure_message.empty()) {
      failures += fmt::format("\nline {}: {}", table.rows[i].line, result.failure_message);
    }
    if (!result.is_contradicted) continue;
    if (++contradicted_count == 1 || result.error > results[max_error_index].error)
      max_error_index = i;
  }
  std::string summary = fmt::format("{} rows, ", results.size());
  if (contradicted_count == 0) {
    summary += "all correctly rounded";
  } else {
    summary += fmt::format("{} with known discrepancies\nworst in M omega: {:.1e} at {}",
                           contradicted_count, results[max_error_index].error,
                           table.rows[max_error_index].mode.name());
  }
  return {"published: " + table.name,
          failures.empty(),
          failures.empty() ? summary : failures.substr(1),
          {{"citation", table.citation}, {"rows", std::move(rows)}}};
}

}  // namespace kerrball::verify
