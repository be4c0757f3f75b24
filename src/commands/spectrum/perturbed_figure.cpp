#include "commands/spectrum/perturbed_figure.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include <fmt/format.h>

#include "commands/common/titles.hpp"
#include "io/lists.hpp"
#include "kerrball/support/text.hpp"
#include "records/parameters.hpp"

namespace kerrball {
namespace {

void add_eigenvalue_series(plot::Panel& panel, const std::vector<SectorSpectrum>& spectra,
                           bool passed_filter, plot::Series series) {
  series.line = plot::Line::none;
  for (const SectorSpectrum& spectrum : spectra) {
    for (const SpectrumRow& row : spectrum.rows) {
      const std::complex<double> omega = row.eigenvalue.omega().approx();
      if (row.passed_filter == passed_filter) series.points.push_back({omega.real(), omega.imag()});
    }
  }
  if (!series.points.empty()) panel.series.push_back(std::move(series));
}

/// Fits the axes to the eigenvalues that pass the filter. A grid often resolves a few isolated high
/// overtones, so the range ends at the first wide gap in damping.
void fit_axes_to_eigenvalues(plot::Panel& panel) {
  constexpr double max_gap = 1;
  std::vector<plot::Point> points;
  for (const plot::Series& series : panel.series) {
    if (series.marker == plot::Marker::dot) continue;
    points.insert(points.end(), series.points.begin(), series.points.end());
  }
  if (points.empty()) return;
  std::ranges::sort(points, std::greater(), &plot::Point::y);
  std::size_t count = 1;
  while (count < points.size() &&
         (points[count - 1].y > 0 || points[count - 1].y - points[count].y <= max_gap))
    ++count;
  if (count < points.size())
    panel.subtitles.push_back(
        fmt::format("points below the plotted range: {}", points.size() - count));
  points.resize(count);
  const auto add_margin = [](double low, double high) {
    const double margin = std::min(0.05 * std::max(high - low, 0.05), max_gap / 2);
    return plot::Range{low - margin, high + margin};
  };
  const auto [left, right] = std::ranges::minmax(points, {}, &plot::Point::x);
  panel.x.range = add_margin(left.x, right.x);
  panel.y.range = add_margin(points.back().y, std::max(points.front().y, 0.0));
}

}  // namespace

plot::Figure make_perturbed_figure(const SpectrumRequest& request,
                                   const std::vector<SectorSpectrum>& spectra,
                                   const plot::ModeView& view, const Execution& execution) {
  using plot::Colour;
  using plot::Marker;
  SpectrumRequest unperturbed = request;
  unperturbed.perturbation.reset();
  unperturbed.extras = {};
  unperturbed.confirm = unperturbed.all = false;
  unperturbed.proof.digits = std::min(request.proof.digits, 12L);

  plot::Panel panel{
      plot::replace_minus_signs(fmt::format("s = {}, m = {}, a/M = {}, grid {}",
                                            format_list(request.s), format_list(request.m),
                                            format_list(request.spins), request.grid.to_string())),
      {"Re Mω"},
      {"Im Mω"}};
  panel.subtitles = {"matrix eigenvalues; perturbation " +
                     quote(request.perturbation.value().to_string())};
  add_eigenvalue_series(
      panel, spectra, false,
      {.title = "perturbed, filtered out", .colour = Colour::grey, .marker = Marker::dot});
  add_eigenvalue_series(panel, certified_spectra(unperturbed, execution), true,
                        {.title = "unperturbed", .colour = Colour::blue, .marker = Marker::circle});
  add_eigenvalue_series(
      panel, spectra, true,
      {.title = "perturbed", .colour = Colour::vermilion, .marker = Marker::cross});
  if (view.window) {
    panel.x.range = view.window->at(0);
    panel.y.range = view.window->at(1);
  } else {
    fit_axes_to_eigenvalues(panel);
  }
  return plot::make_plane_figure({std::move(panel)});
}

}  // namespace kerrball
