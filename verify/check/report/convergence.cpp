// The results of --resolution, as text, JSON and a figure.
#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "io/text_table.hpp"
#include "kerrball/ball/decimal.hpp"
#include "records/mode_rows.hpp"
#include "verify/check/report/sections.hpp"

namespace kerrball::check {
namespace {

constexpr std::array law_names{"none", "power", "exponential", "stretched"};

/// exp(logarithm), which may be outside the range of doubles.
std::string format_exponential(double logarithm) {
  return format_upper_bound(exp(Real::from_double(logarithm, 64)), 2);
}

/// The limit of the values: M omega, or the error if the rows have no frequency.
std::complex<double> get_limit(const ResolutionSeries& series) {
  const RowResult& finest = series.finest();
  return series.limit_error.value() +
         (finest.row->omega ? finest.reference.value().omega().approx() : 0.0);
}

std::string describe_law(const ChosenLaw& chosen) {
  const DecayLaw& law = chosen.law;
  const std::string rate = fmt::format("{:.4g} +/- {:.1g}", law.rate, law.rate_error);
  if (chosen.kind == LawKind::power) return "power law of order " + rate;
  if (chosen.kind == LawKind::exponential) return "exponential with the rate " + rate;
  return fmt::format("stretched exponential with the exponent {:.3g} and the rate {}", law.exponent,
                     rate);
}

std::string describe_series(const ResolutionSeries& series, const Tolerances& tolerances) {
  const ChosenLaw& chosen = series.law;
  std::string text =
      chosen.kind == LawKind::none
          ? (series.points.size() < 3 ? "A convergence law requires three resolutions.\n"
                                      : "No convergence law fits the errors.\n")
          : fmt::format("The errors follow a{} {}, fitted up to N = {:.6g}.\n",
                        chosen.kind == LawKind::exponential ? "n" : "", describe_law(chosen),
                        chosen.last_size);
  if (series.limit_error && series.finest().row->omega) {
    const std::complex<double> limit = get_limit(series);
    text += fmt::format("The limit is {:.10g}{:+.10g}i, which is not the mode.\n", limit.real(),
                        limit.imag());
  }
  if (!series.failure.empty()) return text + "The series fails: " + series.failure + ".\n";
  if (chosen.log_floor)
    text += fmt::format("They reach a floor of about {}.\n", format_exponential(*chosen.log_floor));
  if (!series.finest().is_coarse) return text;
  const auto size = chosen.law.predict_size(log(Real(tolerances.main, 64)).approx());
  return text + "The finest row exceeds --tol" +
         (size ? fmt::format("; the law predicts that N = {} meets it.\n", *size) : ".\n");
}

Value serialize_size(const Rational& size) {
  const bool is_integer = size.is_integer() && size < Rational::power_of_ten(15);
  return is_integer ? Value(std::llround(size.approx())) : Value::from_estimate(size.approx(), 10);
}

Value serialize_series(const ResolutionSeries& series) {
  const RowResult& finest = series.finest();
  const ChosenLaw& chosen = series.law;
  Value entry{{"file", format_path(*finest.dataset)}};
  entry.update(serialize_label(finest.label, finest.a));
  for (std::size_t i = 0; i < finest.row->inputs.size(); ++i)
    entry.set(finest.dataset->quantity->inputs[i].key, finest.row->inputs[i]);
  Value::List points;
  for (const auto& [size, result] : series.points) {
    points.push_back({{"N", serialize_size(size)},
                      {"error", Value::from_upper_bound(result->error.value(), 3)},
                      {"line", result->row->line},
                      {"fitted", size.approx() <= chosen.last_size}});
  }
  const bool has_law = chosen.kind != LawKind::none;
  const auto serialize_if = [](bool condition, double x, int digits) {
    return condition ? Value::from_estimate(x, digits) : Value();
  };
  Value wrong_limit;
  if (series.limit_error) {
    wrong_limit = {
        {"re", serialize_if(finest.row->omega.has_value(), get_limit(series).real(), 12)},
        {"im", serialize_if(finest.row->omega.has_value(), get_limit(series).imag(), 12)},
        {"distance", Value::from_estimate(std::abs(*series.limit_error))}};
  }
  entry.update(
      {{"points", points},
       {"law", law_names.at(static_cast<std::size_t>(chosen.kind))},
       {"order", serialize_if(chosen.kind == LawKind::power, chosen.law.rate, 4)},
       {"rate", serialize_if(has_law && chosen.kind != LawKind::power, chosen.law.rate, 4)},
       {"exponent", serialize_if(chosen.kind == LawKind::stretched, chosen.law.exponent, 4)},
       {"spread", serialize_if(has_law, chosen.law.rate_error, 2)},
       {"residual", serialize_if(has_law, chosen.law.residual, 2)},
       {"floor", chosen.log_floor && !series.limit_error
                     ? Value(format_exponential(*chosen.log_floor))
                     : Value()},
       {"wrong_limit", wrong_limit},
       {"failure", Value::from_nonempty(series.failure)}});
  return entry;
}

plot::Panel make_series_panel(const ResolutionSeries& series) {
  using plot::Colour, plot::Line, plot::Marker;
  const ChosenLaw& chosen = series.law;
  const bool has_linear_axis =
      chosen.kind == LawKind::exponential || chosen.kind == LawKind::stretched;
  plot::Panel panel{describe_case(series.finest()),
                    {"N", !has_linear_axis},
                    {series.finest().row->omega ? "error of Mω" : "error", true}};
  plot::Series fitted{"fitted", {}, Colour::blue, Line::none, Marker::disc};
  plot::Series unfitted{chosen.kind == LawKind::none ? "errors" : "not fitted",
                        {},
                        Colour::vermilion,
                        Line::none,
                        Marker::circle};
  for (const auto& [size, result] : series.points) {
    (size.approx() <= chosen.last_size ? fitted : unfitted)
        .points.push_back({size.approx(), result->error.value().upper().approx()});
  }
  for (const plot::Series& points : {fitted, unfitted}) {
    if (!points.points.empty()) panel.series.push_back(points);
  }
  const double first = series.points.front().size.approx();
  if (chosen.kind != LawKind::none) {
    constexpr int step_count = 60;
    const std::string title =
        chosen.kind == LawKind::power         ? fmt::format("order {:.3g}", chosen.law.rate)
        : chosen.kind == LawKind::exponential ? fmt::format("rate {:.3g}", chosen.law.rate)
                                              : fmt::format("exponent {:.2g}", chosen.law.exponent);
    panel.series.push_back({title, {}, Colour::black});
    for (int i = 0; i <= step_count; ++i) {
      const double size = first * std::pow(chosen.last_size / first, 1.0 * i / step_count);
      panel.series.back().points.push_back({size, std::exp(chosen.law.log_error(size))});
    }
  }
  if (series.limit_error || chosen.log_floor) {
    const double level =
        series.limit_error ? std::abs(*series.limit_error) : std::exp(chosen.log_floor.value_or(0));
    panel.series.push_back({series.limit_error ? "wrong limit" : "floor",
                            {{first, level}, {series.points.back().size.approx(), level}},
                            Colour::grey,
                            Line::dashed});
  }
  return panel;
}

}  // namespace

Value serialize_convergence(const Audit& audit) {
  Value::List entries;
  for (const ResolutionSeries& series : audit.convergence.value())
    entries.push_back(serialize_series(series));
  return entries;
}

std::string format_convergence(const Audit& audit) {
  constexpr std::size_t max_point_count = 200;
  std::size_t point_count = 0;
  for (const ResolutionSeries& series : audit.convergence.value())
    point_count += series.points.size();
  std::string text =
      point_count > max_point_count ? "\nJSON and CSV list the error at each resolution.\n" : "";
  for (const ResolutionSeries& series : audit.convergence.value()) {
    text += fmt::format(
        "\n{}{}:\n", audit.datasets.size() > 1 ? format_path(*series.finest().dataset) + ", " : "",
        describe_case(series.finest()));
    TextTable table({"line", "N", "error"});
    for (const auto& [size, result] : series.points) {
      table.add_row({std::to_string(result->row->line), fmt::format("{:.6g}", size.approx()),
                     format_upper_bound(result->error.value(), 2)});
    }
    text += (point_count > max_point_count ? "" : table.to_string()) +
            describe_series(series, audit.tolerances);
  }
  return text;
}

plot::Figure make_convergence_figure(const Audit& audit) {
  constexpr std::size_t max_panel_count = 12;
  const std::vector<ResolutionSeries>& all_series = audit.convergence.value();
  plot::Figure figure{.columns = all_series.size() > 4 ? 3 : all_series.size() > 1 ? 2 : 1};
  for (std::size_t i = 0; i < std::min(all_series.size(), max_panel_count); ++i)
    figure.panels.push_back(make_series_panel(all_series[i]));
  if (all_series.size() > max_panel_count)
    figure.panels.back().title += fmt::format(" ({} of {})", max_panel_count, all_series.size());
  if (all_series.empty()) figure.panels.emplace_back();
  return figure;
}

}  // namespace kerrball::check
