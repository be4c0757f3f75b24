#include "commands/eigenfunction/figure.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/format.h>

#include "commands/common/titles.hpp"
#include "kerrball/study/eigenfunction/grid_error.hpp"
#include "kerrball/support/errors.hpp"

namespace kerrball {
namespace {

using plot::Line;
using plot::Marker;
using View = EigenfunctionView;

/// The eigenfunctions of one gauge, with their line styles.
struct GaugeGroup {
  struct Member {
    const Eigenfunction* eigenfunction;
    plot::Series style;
  };
  std::string title;
  std::vector<Member> members;
};

/// The name is the same for all spins of one sign.
std::string format_mode_name(const Eigenfunction& eigenfunction) {
  return plot::format_mode_title(eigenfunction.mode.label, eigenfunction.mode.a);
}

bool is_single_mode(const std::vector<Eigenfunction>& eigenfunctions) {
  return std::all_of(
      eigenfunctions.begin(), eigenfunctions.end(), [&](const Eigenfunction& eigenfunction) {
        return format_mode_name(eigenfunction) == format_mode_name(eigenfunctions.front());
      });
}

/// A plot shows either grid eigenfunctions or Kerr eigenfunctions, never both.
bool is_drawn(const Eigenfunction& eigenfunction, bool on_grid) {
  return on_grid ? eigenfunction.function.has_value() : eigenfunction.exact.has_value();
}

GaugeGroup make_gauge_group(const std::vector<Eigenfunction>& eigenfunctions, Gauge gauge,
                            bool on_grid) {
  const bool single_mode = is_single_mode(eigenfunctions);
  GaugeGroup group{(single_mode ? format_mode_name(eigenfunctions.front()) + ", " : "") +
                       plot::format_gauge_title(gauge),
                   {}};
  const std::size_t count = std::count_if(
      eigenfunctions.begin(), eigenfunctions.end(),
      [&](const Eigenfunction& eigenfunction) { return eigenfunction.gauge == gauge; });
  std::size_t n = 0;
  for (const Eigenfunction& eigenfunction : eigenfunctions) {
    if (eigenfunction.gauge != gauge) continue;
    const plot::Series style =
        plot::make_series((single_mode ? "" : format_mode_name(eigenfunction) + ", ") +
                              plot::format_spin_title(eigenfunction.mode.a),
                          n++, count);
    if (is_drawn(eigenfunction, on_grid)) group.members.push_back({&eigenfunction, style});
  }
  return group;
}

struct Sample {
  double coordinate;
  std::complex<double> value;
};

/// Phi along one axis, with the other coordinate at 1.
std::vector<Sample> approx_samples(const Eigenfunction& eigenfunction, Axis axis,
                                   const ExactEigenfunction::Points& points) {
  constexpr long plotted_digits = 8;
  const bool radial = axis == Axis::sigma;
  std::optional<ExactEigenfunction> exact;
  if (!eigenfunction.function) {
    const ExactEigenfunction::Points end = make_exact_points({1});
    try {
      exact =
          ExactEigenfunction::prove(eigenfunction.mode.enclosure.value(), eigenfunction.gauge,
                                    radial ? points : end, radial ? end : points, plotted_digits);
    } catch (const Unproved&) {
      return std::vector<Sample>(points(64).size(), {NAN, NAN});  // omits the series
    }
  }
  std::vector<Sample> samples;
  for (const Real& y : points(128)) {
    const std::size_t k = samples.size();
    const Complex value =
        exact ? exact->value(radial ? k : 0, radial ? 0 : k)
              : (radial ? eigenfunction.function->radial : eigenfunction.function->angular)(y);
    samples.push_back({y.approx(), value.approx()});
  }
  return samples;
}

/// Lobatto points cluster at the ends, where the gradients are steepest.
std::vector<Sample> approx_samples(const Eigenfunction& eigenfunction, Axis axis, int count) {
  return approx_samples(eigenfunction, axis, make_grid_points(axis, count));
}

double select_part(std::complex<double> z, bool real) { return real ? z.real() : z.imag(); }

plot::Panel make_surface_panel(const GaugeGroup& group, bool real) {
  constexpr int rows = 33;
  constexpr int row_length = 13;
  plot::Panel panel{group.title, {"σ"}, {"x"}, plot::Axis{real ? "Re Φ" : "Im Φ"}};
  for (const auto& [eigenfunction, style] : group.members) {
    plot::Series mesh = style;
    mesh.row_length = row_length;
    const std::vector<Sample> angular = approx_samples(*eigenfunction, Axis::x, row_length);
    for (const Sample& r : approx_samples(*eigenfunction, Axis::sigma, rows)) {
      for (const Sample& t : angular) {
        mesh.points.push_back({r.coordinate, t.coordinate, select_part(r.value * t.value, real)});
      }
    }
    panel.series.push_back(std::move(mesh));
  }
  return panel;
}

/// Phi along one axis, with the other coordinate fixed.
plot::Panel make_slice_panel(const GaugeGroup& group, Axis axis, const Rational& fixed, bool real) {
  constexpr int points = 201;
  const bool radial = axis == Axis::sigma;
  const std::string arguments = radial ? "σ, " + fixed.to_string() : fixed.to_string() + ", x";
  plot::Panel panel{
      group.title,
      {radial ? "σ" : "x"},
      {fmt::format("{} Φ({})", real ? "Re" : "Im", plot::replace_minus_signs(arguments))}};
  for (const auto& [eigenfunction, style] : group.members) {
    const auto factor =
        approx_samples(*eigenfunction, radial ? Axis::x : Axis::sigma, make_exact_points({fixed}))
            .front()
            .value;
    panel.series.push_back(style);
    for (const Sample& sample : approx_samples(*eigenfunction, axis, points)) {
      panel.series.back().points.push_back(
          {sample.coordinate, select_part(factor * sample.value, real)});
    }
  }
  return panel;
}

/// NaN if `z` contains 0, which a logarithmic axis cannot show.
double approx_modulus(const Complex& z) { return z.contains_zero() ? NAN : abs(z).approx(); }

plot::Panel make_projection_panel(const GaugeGroup& group, Basis basis,
                                  const EigenfunctionRequest& request) {
  const std::string label_suffix =
      request.on_grid ? " at σ = " + request.projection_sigma.to_string() : ", normalised";
  plot::Panel panel{group.title,
                    {.label = "ℓ′", .integer_ticks = true},
                    {fmt::format("|{} coefficient|{}", to_string(basis), label_suffix), true}};
  for (const auto& [eigenfunction, style] : group.members) {
    panel.series.push_back(style);
    panel.series.back().marker = Marker::disc;
    const auto add_term = [&](const auto& term, const Complex& z) {
      if (term.basis != basis) return;
      panel.series.back().points.push_back({static_cast<double>(term.l), approx_modulus(z)});
    };
    if (request.on_grid) {
      for (const Projection& term : eigenfunction->function->projection)
        add_term(term, term.coefficient);
    } else {
      for (const ExactProjection& term : eigenfunction->exact->projection)
        add_term(term, term.normalised);
    }
  }
  return panel;
}

plot::Panel make_chebyshev_panel(const GaugeGroup& group, bool radial) {
  plot::Panel panel{group.title,
                    {.label = "k", .integer_ticks = true},
                    {radial ? "|coefficient k| of Φ(σ, 1)" : "|coefficient k| of Φ(1, x)", true}};
  for (const auto& [eigenfunction, style] : group.members) {
    panel.series.push_back(style);
    panel.series.back().marker = Marker::dot;
    std::vector<plot::Point>& points = panel.series.back().points;
    for (const Complex& c :
         (radial ? eigenfunction->function->radial : eigenfunction->function->angular)
             .coefficients()) {
      points.push_back({static_cast<double>(points.size()), approx_modulus(c)});
    }
  }
  return panel;
}

/// The Kerr eigenfunction's derivative at the horizon, or the maximum derivative on the grid.
plot::Panel make_derivative_panel(const std::vector<Eigenfunction>& eigenfunctions, bool at_horizon,
                                  bool on_grid) {
  const bool single_mode = is_single_mode(eigenfunctions);
  plot::Panel panel{(single_mode ? format_mode_name(eigenfunctions.front()) + ", " : "") +
                        (at_horizon ? "horizon slope" : "steepest slope"),
                    {"1 − |a|/M", true},
                    {at_horizon ? "|∂Φ/∂σ| at (1, 1)" : "max |∂Φ/∂σ| / max |Φ| at x = 1", true}};
  std::map<std::string, std::map<Gauge, std::map<Spin, plot::Point>>> curves;
  for (const Eigenfunction& eigenfunction : eigenfunctions) {
    if (!is_drawn(eigenfunction, on_grid)) continue;
    const auto& derivative = eigenfunction.horizon_derivative();
    const double horizon = derivative ? approx_modulus(*derivative) : NAN;
    curves[format_mode_name(eigenfunction)][eigenfunction.gauge][eigenfunction.mode.a] = {
        (1 - abs(eigenfunction.mode.a.exact())).approx(),
        at_horizon ? horizon : eigenfunction.function->approx_max_derivative.derivative_value};
  }
  std::size_t n = 0;
  for (const auto& [mode, by_gauge] : curves) {
    for (const auto& [gauge, curve] : by_gauge) {
      plot::Series series = plot::make_series(
          (single_mode ? "" : mode + ", ") + plot::format_gauge_title(gauge), n, curves.size());
      if (single_mode) series.colour = plot::Colour::black;
      series.line = gauge == Gauge::radial ? Line::dotted : Line::solid;
      series.marker = gauge == Gauge::radial ? Marker::circle : Marker::disc;
      for (const auto& [a, point] : curve) series.points.push_back(point);
      panel.series.push_back(std::move(series));
    }
    ++n;
  }
  return panel;
}

void add_view(std::vector<plot::Panel>& panels, const GaugeGroup& group, View view,
              const EigenfunctionRequest& request) {
  if (view == View::projection) {
    for (const Basis basis : request.bases) {
      panels.push_back(make_projection_panel(group, basis, request));
    }
    return;
  }
  const Rational x = request.x.size() == 1 ? request.x.front() : 1;
  const Rational sigma =
      request.sigma.size() == 1 ? request.sigma.front() : request.projection_sigma;
  for (const bool first : {true, false}) {
    if (view == View::surface) panels.push_back(make_surface_panel(group, first));
    if (view == View::radial) panels.push_back(make_slice_panel(group, Axis::sigma, x, first));
    if (view == View::angular) panels.push_back(make_slice_panel(group, Axis::x, sigma, first));
    if (view == View::chebyshev) panels.push_back(make_chebyshev_panel(group, first));
  }
}

}  // namespace

std::vector<View> select_default_views(const EigenfunctionRequest& request) {
  std::vector<View> views;
  if (request.x.size() == 1) views.push_back(View::radial);
  if (request.sigma.size() == 1) views.push_back(View::angular);
  if (views.empty()) views.push_back(View::surface);
  if (request.chebyshev) views.push_back(View::chebyshev);
  if (!request.bases.empty()) views.push_back(View::projection);
  return views;
}

plot::Figure make_eigenfunction_figure(const std::vector<Eigenfunction>& eigenfunctions,
                                       const EigenfunctionRequest& request,
                                       const std::vector<View>& views) {
  plot::Figure figure{.width = 5.6, .height = 3.9};
  for (const View view : views) {
    if (view == View::slope) {
      figure.panels.push_back(make_derivative_panel(eigenfunctions, true, request.on_grid));
      if (request.on_grid)
        figure.panels.push_back(make_derivative_panel(eigenfunctions, false, true));
      continue;
    }
    for (const Gauge gauge : request.gauges) {
      add_view(figure.panels, make_gauge_group(eigenfunctions, gauge, request.on_grid), view,
               request);
    }
  }
  figure.columns = figure.panels.size() > 1 ? 2 : 1;
  return figure;
}

}  // namespace kerrball
