// `kerrball slices`: the slices of constant tau of both gauges in the Carter-Penrose diagram. They
// are computed in doubles, for drawing. See docs/guides/plots.md.
#include "commands/common/command.hpp"

#include <cmath>
#include <numbers>

#include "commands/common/parsers.hpp"
#include "commands/common/shared_options.hpp"
#include "commands/common/titles.hpp"
#include "commands/slices/height.hpp"
#include "io/text_table.hpp"
#include "kerrball/support/errors.hpp"

namespace kerrball {
namespace {

/// Lengths are in units of r_h, so that the Cauchy horizon lies at r = kappa^2.
struct Horizons {
  double kappa;

  double inner() const { return kappa * kappa; }
  double surface_gravity() const { return (1 - inner()) / (2 * (1 + inner())); }
  double radial_offset(Gauge gauge) const { return gauge == Gauge::radial ? 0 : inner(); }
  double sigma(Gauge gauge, double r) const {
    return (1 - radial_offset(gauge)) / (r - radial_offset(gauge));
  }
  /// The tortoise coordinate, 0 at r = 0.
  double tortoise(double r) const {
    return r + (std::log(std::abs(1 - r)) - inner() * std::log(std::abs(1 - r / inner()))) /
                   (2 * surface_gravity());
  }
};

/// Null coordinates U and V, in which each block of the diagram is a unit square.
plot::Point to_diagram_point(double u, double v) { return {v - u, v + u}; }

/// The map is Kruskal's, compactified, so that slices cross the event horizon smoothly.
plot::Point to_penrose_point(const Horizons& horizons, double t, double r) {
  const auto compactify = [&](double null) {
    return 2 / std::numbers::pi * std::atan(std::exp(horizons.surface_gravity() * null));
  };
  const double u = compactify(t - horizons.tortoise(r));
  return to_diagram_point(r > 1                  ? u
                          : r > horizons.inner() ? 2 - u
                                                 : 2 + u,
                          compactify(t + horizons.tortoise(r)));
}

/// Decreasing radii, clustered at the horizons and at the slice's inner end.
std::vector<double> sample_slice_radii(const Horizons& horizons, Gauge gauge) {
  constexpr int steps = 50;
  const auto compute_spacing = [](int i) { return std::exp(std::sinh(3.9 * i / steps)); };
  std::vector<double> radii;
  for (int i = steps / 2; i >= -steps; --i)
    radii.push_back(1 + compute_spacing(i) / horizons.surface_gravity());
  const auto add_block = [&](double outer, double inner) {
    for (int i = -steps; i <= steps; ++i)
      radii.push_back(inner + (outer - inner) / (1 + compute_spacing(i)));
  };
  add_block(1, horizons.inner());
  if (gauge == Gauge::radial) add_block(horizons.inner(), 0);
  return radii;
}

plot::Panel make_penrose_frame(const Spin& a) {
  plot::Panel panel{.title = "slices of constant τ, " + plot::format_spin_title(a),
                    .is_diagram = true};
  const auto add_polyline = [&](const char* title, plot::Colour colour, plot::Line line,
                                std::initializer_list<std::pair<double, double>> corners) {
    panel.series.push_back({title, {}, colour, line});
    for (const auto& [u, v] : corners) panel.series.back().points.push_back(to_diagram_point(u, v));
  };
  constexpr double gap = NAN;
  add_polyline("", plot::Colour::black, plot::Line::solid, {{0, 0}, {0, 1}, {1, 1}});
  add_polyline("event horizon", plot::Colour::black, plot::Line::dashed,
               {{0, 0}, {2, 0}, {gap, gap}, {1, 0}, {1, 1}});
  add_polyline("Cauchy horizon", plot::Colour::black, plot::Line::dotted,
               {{1, 1}, {3, 1}, {gap, gap}, {2, 0}, {2, 1}});
  add_polyline("", plot::Colour::grey, plot::Line::solid, {{2, 0}, {3, 1}});
  panel.annotations = {{to_diagram_point(0.5, 1.07), "future null infinity", -45},
                       {to_diagram_point(-0.07, 0.5), "past null infinity", 45},
                       {to_diagram_point(-0.06, 1.06), "i⁰"},
                       {to_diagram_point(1.03, 1.1), "i⁺"},
                       {to_diagram_point(-0.06, -0.06), "i⁻"},
                       {to_diagram_point(2.56, 0.44), "r = 0", 90}};
  panel.y.range = {-0.2, 4.05};
  panel.x.range = {-2.3, 1.3};
  return panel;
}

}  // namespace

double approx_height(Gauge gauge, double kappa, double sigma) {
  const Horizons horizons{kappa};
  const double radial_offset = horizons.radial_offset(gauge);
  const double inverse_cauchy_sigma = (horizons.inner() - radial_offset) / (1 - radial_offset);
  return -(1 - radial_offset) / sigma + (1 + horizons.inner()) * std::log(sigma) +
         (std::log(std::abs(1 - sigma)) -
          horizons.inner() * std::log(std::abs(1 - sigma * inverse_cauchy_sigma))) /
             (2 * horizons.surface_gravity());
}

namespace {

Report make_slices_report(const Spin& a, const std::optional<PlotFile>& plot_file) {
  const Horizons horizons{a.kappa(64).approx()};
  Report report{.parameters = {{"a", a.exact()}}};
  TextTable table({"<gauge", "tau", "sigma", "r", "t", "X", "T"});
  plot::Panel panel = make_penrose_frame(a);
  for (const Gauge gauge : {Gauge::radial, Gauge::cauchy}) {
    const auto compute_time = [&](double tau, double r) {
      return tau - approx_height(gauge, horizons.kappa, horizons.sigma(gauge, r));
    };
    // The two gauges' slices meet the event horizon at the same advanced times.
    constexpr double near_horizon = 1 + 1e-9;
    const double time_offset = compute_time(0, near_horizon) + horizons.tortoise(near_horizon);
    plot::Series curves{plot::format_gauge_title(gauge),
                        {},
                        gauge == Gauge::radial ? plot::Colour::blue : plot::Colour::vermilion};
    for (const double advanced_time : {-1.0, -0.25, 0.5, 1.25, 2.0}) {
      const double tau = advanced_time / horizons.surface_gravity() - time_offset;
      for (const double r : sample_slice_radii(horizons, gauge)) {
        const plot::Point point = to_penrose_point(horizons, compute_time(tau, r), r);
        curves.points.push_back(point);
        const Value row = {{"gauge", to_string(gauge)},
                           {"tau", Value::from_estimate(tau, 8)},
                           {"sigma", Value::from_estimate(horizons.sigma(gauge, r), 12)},
                           {"r", Value::from_estimate(r, 12)},
                           {"t", Value::from_estimate(compute_time(tau, r), 5)},
                           {"X", Value::from_estimate(point.x, 5)},
                           {"T", Value::from_estimate(point.y, 5)}};
        std::vector<std::string> cells;
        for (const Value::Field& field : row.fields()) cells.push_back(field.value.text());
        table.add_row(cells);
        report.rows.append(row);
      }
      // The Cauchy gauge's slices approach their corner too slowly to resolve in doubles.
      if (gauge == Gauge::cauchy) curves.points.push_back(to_diagram_point(2, 0));
      curves.points.push_back({NAN, NAN});
    }
    panel.series.push_back(std::move(curves));
  }
  report.results.set("points", report.rows);
  report.set_text(table.to_string());
  if (plot_file) plot_file->draw({{panel}, 1, 5.2, 6}, report);
  return report;
}

class SlicesCommand : public Command {
  void declare_options(OptionTable& options) override {
    options.begin_group("Black hole");
    options.add("-a", "SPIN", make_spin_parser(), a_, "Spin a/M, with 0.01 <= |a| <= 0.9999")
        .set_default("0.9");
    add_plot_options(options, plot_);
  }

  Report run(const CommandContext& /*context*/) override {
    if (abs(a_.exact()) < Rational(1, 100) || abs(a_.exact()) > Rational(9999, 10000)) {
      throw BadInput("-a " + a_.to_string() +
                     " is out of range: expected 0.01 <= |a| <= 0.9999, for two distinct horizons");
    }
    return make_slices_report(a_, plot_);
  }

  Spin a_;
  std::optional<PlotFile> plot_;
};

}  // namespace

CommandDefinition define_slices_command() {
  return {"slices", "Trace the slices of both gauges through the Carter-Penrose diagram",
          "kerrball slices -a 0.9 --plot penrose.svg", 90, create_command<SlicesCommand>};
}

}  // namespace kerrball
