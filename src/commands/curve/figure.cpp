#include "commands/curve/figure.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include <fmt/format.h>

#include "commands/common/titles.hpp"

namespace kerrball::plot {
namespace {

Point evaluate_curve_point(const Curve& curve, const Rational& a) {
  const std::complex<double> omega = curve.at(Spin(a)).omega.approx();
  return {omega.real(), omega.imag(), a.approx()};
}

/// The padding leaves space for the labels.
Range compute_padded_range(const std::vector<Point>& points, double Point::*part) {
  double low = INFINITY, high = -INFINITY;
  for (const Point& point : points) {
    low = std::fmin(low, point.*part);
    high = std::fmax(high, point.*part);
  }
  const double padding = 0.09 * std::max(high - low, 1e-9);
  return {low - padding, high + padding};
}

}  // namespace

Figure make_curve_figure(const std::vector<Curve>& curves) {
  constexpr long points_per_piece = 24;
  Panel panel{"Certified curves", {"Re Mω"}, {"Im Mω"}};
  panel.subtitles.emplace_back(mode_indices_caption);
  Series paths{.colour = Colour::by_z};
  Series breakpoints{"piece boundaries", {}, Colour::grey, Line::none, Marker::dot};
  Series starts{"lowest spin", {}, Colour::black, Line::none, Marker::disc};
  Series ends{"highest spin", {}, Colour::vermilion, Line::none, Marker::square};
  std::set<int> spin_weights;
  for (const Curve& curve : curves) spin_weights.insert(curve.label().s);
  double min_spin = 1, max_spin = -1;
  for (const Curve& curve : curves) {
    const ModeLabel& label = curve.label();
    if (curve.pieces().empty()) continue;
    std::vector<Point> path;
    for (const CurvePiece& piece : curve.pieces()) {
      const Rational step = (piece.to - piece.from) / points_per_piece;
      for (Rational a = piece.from; a <= piece.to; a = a + step)
        path.push_back(evaluate_curve_point(curve, a));
      if (piece.to != curve.to()) breakpoints.points.push_back(path.back());
    }
    starts.points.push_back(path.front());
    ends.points.push_back(path.back());
    paths.points.insert(paths.points.end(), path.begin(), path.end());
    paths.points.push_back({NAN, NAN});
    min_spin = std::min(min_spin, starts.points.back().z);
    max_spin = std::max(max_spin, ends.points.back().z);
    if (-path.front().z > path.back().z) std::reverse(path.begin(), path.end());
    panel.labels.push_back({select_track_anchors(path),
                            (spin_weights.size() == 1 ? "" : format_spin_weight(label.s) + ": ") +
                                format_mode_indices(label, label.branch == Branch::mirror)});
  }
  if (spin_weights.size() == 1) panel.title += ", " + format_spin_weight(*spin_weights.begin());
  if (min_spin < max_spin) {
    panel.colour_bar = Axis{"a/M", false, {{min_spin, max_spin}}};
    panel.x.range = compute_padded_range(paths.points, &Point::x);
    panel.y.range = compute_padded_range(paths.points, &Point::y);
  }
  for (const Series& series : {paths, breakpoints, starts, ends}) {
    if (!series.points.empty()) panel.series.push_back(series);
  }
  return make_plane_figure({panel});
}

}  // namespace kerrball::plot
