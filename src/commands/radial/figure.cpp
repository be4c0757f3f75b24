#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "commands/common/titles.hpp"
#include "commands/radial/report.hpp"

namespace kerrball {
namespace {

std::string format_profile_title(const RadialProfile& profile) {
  return plot::replace_minus_signs(
      fmt::format("s = {}, (ℓ, m) = ({}, {}), {}, Mω = {}", profile.label.s, profile.label.l,
                  profile.label.m, plot::format_spin_title(profile.a), profile.omega.to_string()));
}

plot::Panel make_profile_panel(const std::vector<RadialProfile>& profiles, bool is_in,
                               bool is_modulus) {
  constexpr std::size_t max_marked_points = 15;
  const char* name = is_in ? "R_in" : "R_up";
  plot::Panel panel{
      .x = {"r/M"},
      .y = {is_modulus ? fmt::format("|{}|", name) : fmt::format("cos arg {}", name), is_modulus}};
  for (std::size_t n = 0; n < profiles.size(); ++n) {
    plot::Series series = plot::make_series(format_profile_title(profiles[n]), n, profiles.size());
    for (const RadialPoint& point : profiles[n].points) {
      const std::optional<RadialValue>& solution = is_in ? point.in : point.up;
      double y = NAN;
      if (solution)
        y = (is_modulus ? abs(solution->value) : solution->value.real() / abs(solution->value))
                .approx();
      series.points.push_back({point.r.approx(), y});
    }
    std::stable_sort(series.points.begin(), series.points.end(),
                     [](const auto& p, const auto& q) { return p.x < q.x; });
    if (series.points.size() <= max_marked_points) series.marker = plot::Marker::disc;
    panel.x.logarithmic = series.points.back().x > 200 * series.points.front().x;
    panel.series.push_back(std::move(series));
  }
  return panel;
}

}  // namespace

plot::Figure make_radial_figure(const std::vector<RadialProfile>& profiles) {
  plot::Figure figure{.columns = 2, .width = 5.6, .height = 3.4};
  for (const bool is_modulus : {true, false}) {
    for (const bool is_in : {true, false})
      figure.panels.push_back(make_profile_panel(profiles, is_in, is_modulus));
  }
  return figure;
}

}  // namespace kerrball
