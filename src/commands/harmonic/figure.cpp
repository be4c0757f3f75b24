#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <span>

#include <fmt/format.h>

#include "commands/common/titles.hpp"
#include "commands/harmonic/report.hpp"

namespace kerrball {
namespace {

using HarmonicResults = std::span<const HarmonicResult>;

std::string format_harmonic_title(const HarmonicLabel& label) {
  return plot::replace_minus_signs(
      fmt::format("s = {}, (ℓ, m) = ({}, {})", label.s, label.l, label.m));
}

plot::Series make_harmonic_series(HarmonicResults results, std::size_t n) {
  const std::complex<double> c = results[n].c.ball(64).approx();
  const std::string imaginary = c.imag() == 0 ? "" : fmt::format("{:+.6g}i", c.imag());
  return plot::make_series(
      format_harmonic_title(results[n].label) +
          plot::replace_minus_signs(fmt::format(", c = {:.6g}{}", c.real(), imaginary)),
      n, results.size());
}

bool all_are_real(HarmonicResults results) {
  return std::all_of(results.begin(), results.end(),
                     [](const auto& result) { return result.c.is_real(); });
}

/// Adds the real part and, unless `is_real`, the imaginary part as a dashed line.
void add_complex_series(plot::Panel& panel, plot::Series real, const std::vector<double>& x,
                        const std::vector<std::complex<double>>& values, bool is_real) {
  plot::Series imaginary = real;
  imaginary.title.clear();
  imaginary.line = plot::Line::dashed;
  if (imaginary.marker != plot::Marker::none) imaginary.marker = plot::Marker::circle;
  for (std::size_t i = 0; i < x.size(); ++i) {
    real.points.push_back({x[i], values[i].real()});
    imaginary.points.push_back({x[i], values[i].imag()});
  }
  panel.series.push_back(std::move(real));
  if (!is_real) panel.series.push_back(std::move(imaginary));
}

plot::Panel make_harmonic_values_panel(HarmonicResults results,
                                       const std::vector<Rational>& points) {
  const bool is_real = all_are_real(results);
  plot::Panel panel{.x = {.label = "x = cos θ", .range = {{-1, 1}}},
                    .y = {is_real ? "S" : "Re S (solid), Im S (dashed)"}};
  std::vector<double> x;
  x.reserve(points.size());
  for (const Rational& point : points) x.push_back(point.approx());
  for (std::size_t n = 0; n < results.size(); ++n) {
    if (!results[n].harmonic) continue;
    std::vector<std::complex<double>> values;
    for (const Complex& value : std::span(results[n].harmonic->values).last(x.size())) {
      values.push_back(value.approx());
    }
    add_complex_series(panel, make_harmonic_series(results, n), x, values, is_real);
  }
  return panel;
}

plot::Panel make_harmonic_mixing_panel(HarmonicResults results) {
  plot::Panel panel{.x = {.label = "spherical ℓ′", .integer_ticks = true},
                    .y = {.label = "mixing coefficient |C|", .logarithmic = true}};
  for (std::size_t n = 0; n < results.size(); ++n) {
    if (!results[n].harmonic) continue;
    const Mixing& mixing = results[n].harmonic->mixing;
    plot::Series series = make_harmonic_series(results, n);
    series.marker = plot::Marker::disc;
    for (int l = mixing.lowest_l(); l <= mixing.l_max(); ++l) {
      if (mixing.coefficient(l).contains_zero()) continue;
      series.points.push_back({static_cast<double>(l), abs(mixing.coefficient(l)).approx()});
    }
    panel.series.push_back(std::move(series));
  }
  return panel;
}

/// One series for each label, plotted against the part of c that varies.
plot::Panel make_harmonic_eigenvalue_panel(HarmonicResults results, std::size_t results_per_label) {
  const bool is_real = all_are_real(results);
  const bool against_im =
      results_per_label > 1 && std::all_of(results.begin(), results.end(), [&](const auto& result) {
        return result.c.re == results[0].c.re;
      });
  plot::Panel panel{.x = {is_real      ? "c"
                          : against_im ? "Im c"
                                       : "Re c"},
                    .y = {is_real ? "A" : "Re A (solid), Im A (dashed)"}};
  const std::size_t label_count = results.size() / results_per_label;
  for (std::size_t n = 0; n < label_count; ++n) {
    std::vector<double> x;
    std::vector<std::complex<double>> values;
    for (const HarmonicResult& result : results.subspan(n * results_per_label, results_per_label)) {
      x.push_back((against_im ? result.c.im : result.c.re).approx());
      values.push_back(result.harmonic ? result.harmonic->separation.approx()
                                       : std::complex<double>(NAN, NAN));
    }
    plot::Series series = plot::make_series(
        format_harmonic_title(results[n * results_per_label].label), n, label_count);
    if (results_per_label < 12) series.marker = plot::Marker::disc;
    add_complex_series(panel, std::move(series), x, values, is_real);
  }
  return panel;
}

}  // namespace

// Uniform in theta, because a harmonic varies fastest in x near the poles.
std::vector<Rational> make_plot_abscissae(std::size_t harmonics) {
  constexpr std::size_t max_plotted_harmonics = 14;
  constexpr int steps = 400;
  constexpr long denominator = 10000000;
  std::vector<Rational> points;
  for (int i = 0; i <= steps && harmonics <= max_plotted_harmonics; ++i) {
    points.emplace_back(std::lround(-denominator * std::cos(std::numbers::pi * i / steps)),
                        denominator);
  }
  return points;
}

plot::Figure make_harmonic_figure(const std::vector<HarmonicResult>& results) {
  const std::vector<Rational> points = make_plot_abscissae(results.size());
  if (!points.empty()) {
    return {{make_harmonic_values_panel(results, points), make_harmonic_mixing_panel(results)},
            2,
            5,
            4};
  }
  const auto results_per_label =
      std::count_if(results.begin(), results.end(),
                    [&](const auto& result) { return result.label == results[0].label; });
  return {{make_harmonic_eigenvalue_panel(results, results_per_label)}};
}

}  // namespace kerrball
