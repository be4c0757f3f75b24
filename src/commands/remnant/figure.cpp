#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "commands/common/titles.hpp"
#include "commands/remnant/report.hpp"
#include "kerrball/kerr/units.hpp"

namespace kerrball {
namespace {

/// The mass at which the mode has this frequency or damping time, at each spin.
plot::Series make_implied_mass_series(const Curve& curve, bool is_frequency, const Rational& value,
                                      const Rational& redshift) {
  constexpr int steps_per_piece = 32;
  const PhysicalScale scale(1, redshift);
  plot::Series series{.colour = is_frequency ? plot::Colour::blue : plot::Colour::vermilion};
  for (const CurvePiece& piece : curve.pieces()) {
    for (int k = 0; k <= steps_per_piece; ++k) {
      const Rational a = piece.from + (piece.to - piece.from) * Rational(k, steps_per_piece);
      const Complex omega = curve.at(Spin(a)).omega;
      series.points.push_back(
          {a.approx(), is_frequency ? scale.frequency_hz(omega).approx() / value.approx()
                                    : value.approx() / scale.damping_time_s(omega).approx()});
    }
  }
  return series;
}

}  // namespace

plot::Figure make_remnant_figure(const RemnantRequest& request, const RemnantSearch& search) {
  const auto& [frequency, damping_time, redshift] = request.measurement;
  const ModeLabel& label = search.curve.label();
  plot::Panel panel{.title = fmt::format("{}, (ℓ, m, n) = {}", plot::format_spin_weight(label.s),
                                         plot::format_mode_indices(label, frequency.low < 0)),
                    .x = {"a/M"},
                    .y = {"mass (solar masses)"}};
  for (const bool is_frequency : {true, false}) {
    RationalInterval value = is_frequency ? frequency : damping_time;
    if (is_frequency && value.low > 0) std::swap(value.low, value.high);
    // The lowest mass, then the highest.
    panel.series.push_back(
        make_implied_mass_series(search.curve, is_frequency, value.low, redshift.high));
    panel.series.back().title = is_frequency ? "from the frequency" : "from the damping time";
    panel.series.push_back(
        make_implied_mass_series(search.curve, is_frequency, value.high, redshift.low));
  }
  plot::Series boxes{.title = "enclosure", .colour = plot::Colour::black};
  plot::Series points{"solution", {}, plot::Colour::black, plot::Line::none, plot::Marker::disc};
  for (const Remnant& remnant : search.remnants) {
    const double left = remnant.spin.low.approx(), right = remnant.spin.high.approx();
    const double bottom = remnant.mass.low.approx(), top = remnant.mass.high.approx();
    if (right - left < 1e-3) points.points.push_back({left, (bottom + top) / 2});
    if (right - left < 1e-3 && top - bottom < 1e-3 * top) continue;
    boxes.points.insert(
        boxes.points.end(),
        {{left, bottom}, {right, bottom}, {right, top}, {left, top}, {left, bottom}, {NAN, NAN}});
  }
  if (!boxes.points.empty()) panel.series.push_back(std::move(boxes));
  if (!points.points.empty()) panel.series.push_back(std::move(points));
  return {.panels = {std::move(panel)}};
}

}  // namespace kerrball
