#include "commands/search/figure.hpp"

#include <cmath>
#include <map>
#include <optional>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "commands/common/titles.hpp"
#include "io/lists.hpp"

namespace kerrball {
namespace {

void add_outline(plot::Series& series, const Window& window) {
  const double left = window.re_low.approx(), right = window.re_high.approx();
  const double bottom = window.im_low.approx(), top = window.im_high.approx();
  series.points.insert(
      series.points.end(),
      {{left, bottom}, {right, bottom}, {right, top}, {left, top}, {left, bottom}, {NAN, NAN}});
}

/// The padding keeps the two ends distinct in double precision.
plot::Axis make_window_axis(std::string label, const Rational& low, const Rational& high) {
  const double margin = 0.06 * (high - low).approx() + 1e-9;
  return {.label = std::move(label), .range = {{low.approx() - margin, high.approx() + margin}}};
}

std::vector<plot::Series> make_outlines(const ModeSearch& search) {
  std::vector<plot::Series> outlines{{"window", {}, plot::Colour::grey},
                                     {"excluded (branch cut)", {}, plot::Colour::black},
                                     {"undecided", {}, plot::Colour::orange, plot::Line::dashed}};
  add_outline(outlines[0], search.window);
  for (const Window& window : search.excluded) add_outline(outlines[1], window);
  for (const UndecidedPart& part : search.undecided) add_outline(outlines[2], part.window);
  std::erase_if(outlines, [](const plot::Series& series) { return series.points.empty(); });
  return outlines;
}

std::string format_overtone_label(const FoundMode& mode) {
  if (!mode.label) return "?";
  return fmt::format("{}{}", mode.label->n, mode.label->member > 0 ? "′" : "");
}

plot::Panel make_search_panel(const ModeSearch& search,
                              const std::map<std::optional<int>, std::size_t>& colours) {
  const Window& window = search.window;
  plot::Panel panel{
      .title = plot::replace_minus_signs(fmt::format(
          "s = {}, ℓ = {}, m = {}, {}: {} mode{}, {}", search.sector.s, format_list(search.l),
          search.sector.m, plot::format_spin_title(search.sector.a), search.modes.size(),
          search.modes.size() == 1 ? "" : "s", search.complete ? "complete" : "not complete")),
      .x = make_window_axis("Re Mω", window.re_low, window.re_high),
      .y = make_window_axis("Im Mω", window.im_low, window.im_high),
      .series = make_outlines(search)};
  for (const auto& [l, colour] : colours) {
    plot::Series series = plot::make_series(
        l ? fmt::format("ℓ = {}, labelled by n", *l) : "ℓ unknown", colour, colours.size());
    series.line = plot::Line::none;
    series.marker = plot::Marker::disc;
    for (const FoundMode& mode : search.modes) {
      if (mode.l != l) continue;
      const std::complex<double> omega = mode.enclosure.omega().approx();
      series.points.push_back({omega.real(), omega.imag()});
      panel.labels.push_back({{series.points.back()}, format_overtone_label(mode)});
    }
    if (!series.points.empty()) panel.series.push_back(std::move(series));
  }
  return panel;
}

}  // namespace

plot::Figure make_search_figure(const std::vector<ModeSearch>& searches) {
  std::map<std::optional<int>, std::size_t> colours;
  for (const ModeSearch& search : searches) {
    for (const FoundMode& mode : search.modes) colours.try_emplace(mode.l);
  }
  std::size_t next_colour_index = 0;
  for (auto& [l, colour] : colours) colour = next_colour_index++;
  plot::Figure figure{.columns = searches.size() > 1 ? 2 : 1, .height = 5.2};
  for (const ModeSearch& search : searches)
    figure.panels.push_back(make_search_panel(search, colours));
  return figure;
}

}  // namespace kerrball
