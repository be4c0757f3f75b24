#include <algorithm>
#include <cmath>
#include <functional>
#include <set>
#include <span>

#include <fmt/format.h>

#include "commands/common/titles.hpp"
#include "commands/scatter/report.hpp"
#include "kerrball/kerr/horizons.hpp"
#include "kerrball/scattering/radial_solutions.hpp"

namespace kerrball {
namespace {

/// The results of one label and spin.
using WaveResults = std::span<const Amplitudes>;
/// std::nullopt skips a result; a point that is not finite breaks the line.
using PointExtractor = std::function<std::optional<plot::Point>(const Amplitudes&)>;

std::string format_wave_title(const Amplitudes& amplitudes) {
  return plot::replace_minus_signs(fmt::format("s = {}, (ℓ, m) = ({}, {}), ", amplitudes.label.s,
                                               amplitudes.label.l, amplitudes.label.m)) +
         plot::format_spin_title(amplitudes.a);
}

void add_wave_curves(plot::Panel& panel, const std::vector<WaveResults>& waves,
                     const PointExtractor& extract_point) {
  constexpr std::size_t max_marked_points = 15;
  for (std::size_t n = 0; n < waves.size(); ++n) {
    plot::Series series = plot::make_series(format_wave_title(waves[n].front()), n, waves.size());
    for (const Amplitudes& amplitudes : waves[n]) {
      if (const auto point = extract_point(amplitudes)) series.points.push_back(*point);
    }
    std::stable_sort(series.points.begin(), series.points.end(),
                     [](const auto& p, const auto& q) { return p.x < q.x; });
    if (series.points.size() <= max_marked_points) series.marker = plot::Marker::disc;
    panel.series.push_back(std::move(series));
  }
}

/// Adds a vertical line at each superradiant threshold m a / (2 r_+) in [from, to].
void mark_thresholds(plot::Panel& panel, const std::vector<WaveResults>& waves, double from,
                     double to) {
  double low = INFINITY, high = -INFINITY;
  for (const plot::Series& series : panel.series) {
    for (const plot::Point& point : series.points) {
      if (!std::isfinite(point.y) || (panel.y.logarithmic && point.y <= 0)) continue;
      low = std::min(low, point.y);
      high = std::max(high, point.y);
    }
  }
  std::set<double> thresholds;
  for (const WaveResults& wave : waves) {
    const Spin& a = wave.front().a;
    thresholds.insert(wave.front().label.m * a.exact().approx() / 2 /
                      outer_horizon(a, 64).approx());
  }
  plot::Series lines{"superradiant threshold ω = mΩ", {}, plot::Colour::grey, plot::Line::dashed};
  for (const double x : thresholds) {
    if (x == 0 || x < from || x > to) continue;
    lines.points.insert(lines.points.end(), {{x, low}, {x, high}, {NAN, NAN}});
  }
  if (!lines.points.empty()) panel.series.push_back(std::move(lines));
}

void add_amplification_panels(plot::Figure& figure, const std::vector<WaveResults>& waves) {
  double from = INFINITY, to = -INFINITY;
  bool has_gain = false;
  const PointExtractor extract_point =
      [&](const Amplitudes& amplitudes) -> std::optional<plot::Point> {
    if (!amplitudes.omega.is_real()) return std::nullopt;
    const plot::Point point{amplitudes.omega.re.approx(),
                            amplitudes.amplification ? amplitudes.amplification->approx() : NAN};
    from = std::min(from, point.x);
    to = std::max(to, point.x);
    has_gain = has_gain || point.y > 0;
    return point;
  };
  for (const bool band : {false, true}) {
    if (band && !has_gain) break;
    plot::Panel panel{
        band ? "the superradiant band" : "flux out / flux in − 1", {"Mω"}, {"amplification", band}};
    add_wave_curves(panel, waves, extract_point);
    mark_thresholds(panel, waves, from, to);
    figure.panels.push_back(std::move(panel));
  }
}

/// The abscissa is Im omega if all frequencies have the same real part, otherwise Re omega.
void add_modulus_panels(plot::Figure& figure, const std::vector<WaveResults>& waves) {
  const WaveResults first = waves.front();
  const bool against_im = std::all_of(
      first.begin(), first.end(),
      [&](const Amplitudes& amplitudes) { return amplitudes.omega.re == first.front().omega.re; });
  for (const bool incident : {true, false}) {
    plot::Panel panel{.x = {against_im ? "Im Mω" : "Re Mω"},
                      .y = {incident ? "|B_inc|" : "|B_ref|", true}};
    add_wave_curves(panel, waves, [&](const Amplitudes& amplitudes) {
      const std::optional<Complex>& amplitude =
          incident ? amplitudes.incident : amplitudes.reflected;
      return plot::Point{(against_im ? amplitudes.omega.im : amplitudes.omega.re).approx(),
                         amplitude ? abs(*amplitude).approx() : NAN};
    });
    figure.panels.push_back(std::move(panel));
  }
}

}  // namespace

plot::Figure make_scatter_figure(const std::vector<Amplitudes>& all, std::size_t frequencies) {
  std::vector<WaveResults> waves;
  for (std::size_t i = 0; i < all.size(); i += frequencies)
    waves.push_back(WaveResults(all).subspan(i, frequencies));
  const std::size_t real =
      std::count_if(waves.front().begin(), waves.front().end(),
                    [](const Amplitudes& amplitudes) { return amplitudes.omega.is_real(); });
  plot::Figure figure{.width = 5.6, .height = 3.9};
  if (real > 0) add_amplification_panels(figure, waves);
  if (real < frequencies) add_modulus_panels(figure, waves);
  figure.columns = figure.panels.size() > 1 ? 2 : 1;
  return figure;
}

}  // namespace kerrball
