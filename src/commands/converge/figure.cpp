#include "commands/converge/figure.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <set>

#include <fmt/format.h>

#include "commands/common/titles.hpp"

namespace kerrball {
namespace {

using plot::Colour;
using plot::Line;
using plot::Marker;

/// A point with no eigenvalue, or an error too small to measure, leaves a gap.
std::vector<plot::Point> make_error_curve(
    const ConvergenceSeries& series,
    const std::function<std::optional<Real>(const ConvergencePoint&)>& get_error) {
  std::vector<plot::Point> curve;
  for (const ConvergencePoint& point : series.points) {
    const std::optional<Real> error = get_error(point);
    const auto log_error = error ? approx_log_error(*error) : std::nullopt;
    curve.push_back({static_cast<double>(point.size), log_error ? std::exp(*log_error) : NAN});
  }
  std::sort(curve.begin(), curve.end(), [](const auto& p, const auto& q) { return p.x < q.x; });
  return curve;
}

std::vector<plot::Point> make_error_curve(const ConvergenceSeries& series, Real GridErrors::*part) {
  return make_error_curve(series, [part](const ConvergencePoint& point) {
    return point.errors ? std::optional(*point.errors.*part) : std::nullopt;
  });
}

plot::Panel make_error_panel(const std::string& title, VariedAxis varied) {
  const char* size = varied == VariedAxis::both     ? "N = N₁ = 5 N₂"
                     : varied == VariedAxis::radial ? "N₁"
                                                    : "N₂";
  return {title, {.label = size, .integer_ticks = true}, {"relative error of ω", true}};
}

plot::Panel make_error_parts_panel(const ConvergenceSeries& series, VariedAxis varied) {
  plot::Panel panel = make_error_panel(
      fmt::format("{}, {}, {}", plot::format_mode_title(series.mode.label, series.mode.a),
                  plot::format_spin_title(series.mode.a), plot::format_gauge_title(series.gauge)),
      varied);
  panel.series = {
      {"total", make_error_curve(series, &GridErrors::total), Colour::black, Line::none,
       Marker::circle},
      {"radial", make_error_curve(series, &GridErrors::radial), Colour::blue, Line::none,
       Marker::dot},
      {"angular", make_error_curve(series, &GridErrors::angular), Colour::vermilion, Line::dotted,
       Marker::triangle},
      {"eigenfunction Φ",
       make_error_curve(series,
                        [](const ConvergencePoint& point) { return point.eigenfunction_error; }),
       Colour::green, Line::dotted, Marker::open_square}};
  panel.y.label = "relative error of ω, and of Φ";
  const auto& fit = varied == VariedAxis::angular ? series.angular_fit : series.radial_fit;
  if (!fit) return panel;
  const double first = panel.series[0].points.front().x;
  const double last = panel.series[0].points.back().x;
  const auto add_fit_curve = [&](const DecayLaw& law, const std::string& title, Colour colour,
                                 Line line) {
    constexpr int steps = 60;
    panel.series.push_back({title, {}, colour, line});
    for (int i = 0; i <= steps; ++i) {
      const double size = first + (last - first) * i / steps;
      panel.series.back().points.push_back({size, std::exp(law.log_error(size))});
    }
  };
  add_fit_curve(fit->free, fmt::format("fit, exponent {:.2f}", fit->free.exponent), Colour::blue,
                Line::solid);
  add_fit_curve(fit->exponential, "fit, exponent 1", Colour::grey, Line::dashed);
  return panel;
}

}  // namespace

plot::Figure make_convergence_figure(const std::vector<ConvergenceSeries>& all_series,
                                     VariedAxis varied) {
  if (all_series.size() == 1) return {{make_error_parts_panel(all_series.front(), varied)}};
  const auto format_mode_name = [](const ModeLabel& label) {
    return (label.s == -2 ? "" : plot::format_spin_weight(label.s) + ", ") +
           "(ℓ, m, n) = " + plot::format_mode_indices(label);
  };
  std::map<std::string, std::size_t> colours;
  std::set<Branch> branches;
  std::set<Gauge> gauges;
  std::map<Spin, std::map<Branch, std::vector<const ConvergenceSeries*>>> cells;
  for (const ConvergenceSeries& series : all_series) {
    colours.try_emplace(format_mode_name(series.mode.label), colours.size());
    branches.insert(series.mode.label.branch);
    gauges.insert(series.gauge);
    cells[series.mode.a][series.mode.label.branch].push_back(&series);
  }
  const auto apply_gauge_style = [](plot::Series series, Gauge gauge) {
    series.line = gauge == Gauge::radial ? Line::dotted : Line::solid;
    series.marker = gauge == Gauge::radial ? Marker::circle : Marker::dot;
    return series;
  };

  plot::Figure figure{.columns = static_cast<int>(branches.size()), .width = 5.6, .height = 3.7};
  for (auto& [a, row] : cells) {
    for (const Branch branch : branches) {
      plot::Panel panel = make_error_panel(
          fmt::format("{}, {}", plot::format_spin_title(a), to_string(branch)), varied);
      for (const ConvergenceSeries* series : row[branch]) {
        const std::string mode = format_mode_name(series->mode.label);
        panel.series.push_back(
            apply_gauge_style(plot::make_series(series->gauge == *gauges.rbegin() ? mode : "",
                                                colours[mode], colours.size()),
                              series->gauge));
        panel.series.back().points = make_error_curve(*series, &GridErrors::total);
      }
      for (const Gauge gauge : gauges) {
        panel.series.push_back(
            apply_gauge_style({plot::format_gauge_title(gauge), {}, Colour::black}, gauge));
      }
      figure.panels.push_back(std::move(panel));
    }
  }
  return figure;
}

}  // namespace kerrball
