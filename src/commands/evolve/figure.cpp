#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "commands/common/titles.hpp"
#include "commands/evolve/report.hpp"

namespace kerrball {
namespace {

std::string format_sector_title(const Sector& sector) {
  return plot::replace_minus_signs(fmt::format("s = {}, m = {}, ", sector.s, sector.m)) +
         plot::format_spin_title(sector.a);
}

/// |Psi| and, dotted in the same colour, the grid difference.
void add_waveform_series(plot::Panel& panel, plot::Series values, const Waveform& waveform,
                         const std::vector<Rational>& times) {
  constexpr std::size_t max_marked_points = 15;
  plot::Series differences = values;
  if (!values.title.empty()) differences.title += ": grid difference";
  differences.line = plot::Line::dotted;
  double min_modulus = INFINITY;
  for (const auto& [ball, difference] : waveform.values) {
    if (ball && !ball->contains_zero()) min_modulus = std::min(min_modulus, abs(*ball).approx());
  }
  bool has_differences = false;
  for (std::size_t i = 0; i < times.size(); ++i) {
    const auto& [ball, difference] = waveform.values[i];
    const double t = times[i].approx();
    values.points.push_back({t, ball && !ball->contains_zero() ? abs(*ball).approx() : NAN});
    // Negligible differences would stretch the axis.
    const bool is_visible = difference && *difference > 1e-4 * min_modulus;
    differences.points.push_back({t, is_visible ? *difference : NAN});
    has_differences = has_differences || is_visible;
  }
  if (times.size() <= max_marked_points) values.marker = plot::Marker::disc;
  for (plot::Series* series : {&values, &differences}) {
    std::ranges::stable_sort(series->points, {}, &plot::Point::x);
    if (series == &values || has_differences) panel.series.push_back(std::move(*series));
  }
}

}  // namespace

plot::Figure make_waveform_figure(const EvolutionRequest& request,
                                  const std::vector<Waveform>& waveforms) {
  const bool has_one_sector = waveforms.size() == request.sigmas.size() * request.xs.size();
  plot::Panel ringdown{"ringdown", {"t/M"}, {"|Ψ| on the grid", true}};
  ringdown.subtitles = {(has_one_sector ? format_sector_title(waveforms[0].sector) + ", " : "") +
                        "grid " + request.matrices.grid.to_string()};
  for (std::size_t n = 0; n < waveforms.size(); ++n) {
    const Waveform& waveform = waveforms[n];
    const std::string title =
        (has_one_sector ? "" : format_sector_title(waveform.sector) + ", ") +
        plot::replace_minus_signs(
            fmt::format("σ = {}, x = {}", waveform.sigma.to_string(), waveform.x.to_string()));
    add_waveform_series(ringdown, plot::make_series(title, n, waveforms.size()), waveform,
                        request.times);
  }
  plot::Panel tail = ringdown;
  tail.title = "tail";
  tail.x.logarithmic = true;
  return {{std::move(ringdown), std::move(tail)}, 2, 5.6, 4.2};
}

}  // namespace kerrball
