#include "commands/converge/report.hpp"

#include <algorithm>
#include <numbers>

#include <fmt/format.h>

#include "io/text_table.hpp"
#include "records/mode_rows.hpp"
#include "records/parameters.hpp"

namespace kerrball {
namespace {

Value serialize_point(const ConvergencePoint& point) {
  Value row = {{"N", point.size}, {"grid", point.grid.n2 > 0 ? point.grid.to_string() : Value()}};
  for (const char* key :
       {"error", "digits", "radial_error", "angular_error", "dominant", "eigenfunction_error"})
    row.set(key, nullptr);
  row.set("cause", point.errors ? Value() : point.cause);
  if (!point.errors) return row;

  const GridErrors& errors = *point.errors;
  const double digits = -log(errors.total.upper()).approx() / std::numbers::ln10;
  row.update({{"error", Value::from_upper_bound(errors.total, 3)},
              {"digits", Value::from_text(fmt::format("{:.1f}", digits), Value::Kind::estimate)},
              {"radial_error", Value::from_upper_bound(errors.radial, 3)},
              {"angular_error",
               Value::from_upper_bound(errors.angular, errors.angular.contains_zero() ? 1 : 3)},
              {"dominant", errors.is_angular_dominant() ? "angular" : "radial"}});
  if (point.eigenfunction_error)
    row.set("eigenfunction_error", Value::from_upper_bound(*point.eigenfunction_error, 3));
  return row;
}

Value serialize_fit(const std::optional<DecayFit>& fit) {
  if (!fit) return nullptr;
  return {{"exponent", Value::from_estimate(fit->free.exponent, 4)},
          {"rate", Value::from_estimate(fit->free.rate, 4)},
          {"log_prefactor", Value::from_estimate(fit->free.log_prefactor, 4)},
          {"residual", Value::from_estimate(fit->free.residual, 2)},
          {"exponential_rate", Value::from_estimate(fit->exponential.rate, 4)},
          {"exponential_residual", Value::from_estimate(fit->exponential.residual, 2)},
          {"samples", fit->samples}};
}

Value serialize_series(const ConvergenceSeries& series, const ConvergenceRequest& request) {
  const long digits = request.modes.proof.digits;
  Value points = Value::List();
  for (const ConvergencePoint& point : series.points) points.append(serialize_point(point));
  const GridPrediction prediction = predict_grid(series, digits);
  Value entry = serialize_mode(series.mode, digits);
  entry.update(
      {{"gauge", to_string(series.gauge)},
       {"points", points},
       {"fit", serialize_fit(request.varied == VariedAxis::angular ? series.angular_fit
                                                                   : series.radial_fit)},
       {"radial_fit", serialize_fit(series.radial_fit)},
       {"angular_fit", serialize_fit(series.angular_fit)},
       {"prediction", {{"digits", digits}, {"n1", prediction.n1}, {"n2", prediction.n2}}}});
  return entry;
}

std::string format_fit(std::string_view axis, std::string_view size, const Value& fit) {
  if (fit.is_null())
    return fmt::format("{} error: no fit, which needs four measured sizes\n", axis);
  return fmt::format(
      "{} error ~ exp({} - {} {}^{}), residual {} digits; a pure exponential has residual {}\n",
      axis, fit["log_prefactor"].text(), fit["rate"].text(), size, fit["exponent"].text(),
      fit["residual"].text(), fit["exponential_residual"].text());
}

std::string format_prediction(const Value& prediction) {
  const std::string n1 = prediction["n1"].to_string();
  const std::string n2 = prediction["n2"].to_string();
  const bool has_n1 = !prediction["n1"].is_null();
  const bool has_n2 = !prediction["n2"].is_null();
  if (!has_n1 && !has_n2) return "";
  return fmt::format("predicted for {} digits: {}\n", prediction["digits"].to_string(),
                     has_n1 && has_n2 ? "the grid " + n1 + "x" + n2
                     : has_n1         ? n1 + " points in sigma"
                                      : n2 + " points in x");
}

std::string format_series(const ConvergenceSeries& series, const Value& entry, VariedAxis varied) {
  std::string text = fmt::format("{}, a = {}, {} gauge\n", describe(series.mode.label),
                                 series.mode.a.to_string(), to_string(series.gauge));
  if (!series.mode.enclosure) return text + "unproved\n";

  TextTable table(
      {"N", "grid", "error", "digits", "radial", "angular", "eigenfunction", "<dominant"});
  for (const Value& point : entry["points"].items()) {
    std::vector<std::string> cells;
    for (const char* key :
         {"N", "grid", "error", "digits", "radial_error", "angular_error", "eigenfunction_error"})
      cells.push_back(point[key].is_null() ? "-" : point[key].to_string());
    cells.push_back(point["cause"].is_null() ? point["dominant"].text() : "no eigenvalue");
    table.add_row(cells);
  }
  text += table.to_string();
  const auto last_failure =
      std::find_if(series.points.rbegin(), series.points.rend(),
                   [](const ConvergencePoint& point) { return !point.errors; });
  if (last_failure != series.points.rend())
    text += wrap_text(fmt::format("at N = {}: {}", last_failure->size, last_failure->cause));
  if (varied != VariedAxis::angular) text += format_fit("radial", "N1", entry["radial_fit"]);
  if (series.mode.a.sign() == 0) {
    text += "angular error: zero for a Schwarzschild black hole\n";
  } else if (varied != VariedAxis::radial) {
    text += format_fit("angular", "N2", entry["angular_fit"]);
  }
  return text + format_prediction(entry["prediction"]);
}

/// One row for each point, with the fields of its series. A series with no point has one row.
void append_point_rows(Value& rows, Value entry) {
  const Value points = entry["points"];
  entry.erase("points");
  if (points.items().empty()) rows.append(entry);
  for (const Value& point : points.items()) {
    Value row = entry;
    row.update(point);
    rows.append(row);
  }
}

}  // namespace

Report make_convergence_report(const ConvergenceRequest& request,
                               const std::vector<ConvergenceSeries>& all_series) {
  Report report{.parameters = serialize_request(request.modes)};
  report.parameters.update(
      {{"gauge", request.gauges.size() > 1 ? "both" : to_string(request.gauges.front())},
       {"sizes", format_list(request.get_sizes())},
       {"vary", to_string(request.varied)}});
  if (request.fixed_size) report.parameters.set("fixed", *request.fixed_size);

  Value::List entries;
  std::string text;
  for (const ConvergenceSeries& series : all_series) {
    const Value& entry = entries.emplace_back(serialize_series(series, request));
    append_point_rows(report.rows, entry);
    text += (text.empty() ? "" : "\n") + format_series(series, entry, request.varied);
    if (series.mode.enclosure) continue;
    report.add_unproved(fmt::format("could not prove {}, a = {}: {}", describe(series.mode.label),
                                    series.mode.a.to_string(), series.mode.cause));
  }
  report.results.set("series", entries);
  report.set_text(text);
  return report;
}

}  // namespace kerrball
