#include "io/plot/label_layout.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

namespace kerrball::plot {
namespace {

// All lengths are in inches.
constexpr double cell_size = 0.02;
constexpr double marker_radius = 0.04;
constexpr double adjacent_gap = 0.08;
constexpr double leader_gap = 0.24;

enum class Obstacle : char { none, line, solid };

/// A raster of the obstacles in the plot area. A query's cost does not depend on their number.
class ObstacleMap {
 public:
  explicit ObstacleMap(const PlotArea& area)
      : area_(area),
        column_count_(to_cell(area.width) + 1),
        cells_(column_count_ * (to_cell(area.height) + 1)) {}

  Point to_inches(const Point& point) const {
    return {(point.x - area_.x.first) / (area_.x.second - area_.x.first) * area_.width,
            (point.y - area_.y.first) / (area_.y.second - area_.y.first) * area_.height};
  }

  bool contains(const Point& point) const {
    return point.x >= 0 && point.x <= area_.width && point.y >= 0 && point.y <= area_.height;
  }

  /// Whether the box is inside the area and covers no obstacle above `tolerated`.
  bool is_free(const Point& centre, const Point& half_size, Obstacle tolerated) const {
    const Point low{centre.x - half_size.x, centre.y - half_size.y};
    const Point high{centre.x + half_size.x, centre.y + half_size.y};
    if (!contains(low) || !contains(high)) return false;
    for (long row = to_cell(low.y); row <= to_cell(high.y); ++row) {
      for (long column = to_cell(low.x); column <= to_cell(high.x); ++column) {
        if (cells_[row * column_count_ + column] > tolerated) return false;
      }
    }
    return true;
  }

  void add_box(const Point& centre, const Point& half_size, Obstacle obstacle) {
    if (!contains(centre)) return;
    const long last_row = to_cell(std::min(centre.y + half_size.y, area_.height));
    const long last_column = to_cell(std::min(centre.x + half_size.x, area_.width));
    for (long row = to_cell(centre.y - half_size.y); row <= last_row; ++row) {
      for (long column = to_cell(centre.x - half_size.x); column <= last_column; ++column) {
        Obstacle& cell = cells_[row * column_count_ + column];
        cell = std::max(cell, obstacle);
      }
    }
  }

 private:
  static long to_cell(double length) { return std::max(0L, std::lround(length / cell_size)); }

  PlotArea area_;
  long column_count_;
  std::vector<Obstacle> cells_;
};

/// Points about one cell apart. Empty if an end is not finite.
std::vector<Point> sample_segment(const Point& from, const Point& to) {
  constexpr double max_step_count = 1000;
  const double length = std::hypot(to.x - from.x, to.y - from.y);
  if (!std::isfinite(length)) return {};
  const int step_count = static_cast<int>(std::min(1 + length / cell_size, max_step_count));
  std::vector<Point> samples;
  for (int i = 0; i <= step_count; ++i) {
    const double t = static_cast<double>(i) / step_count;
    samples.push_back({std::lerp(from.x, to.x, t), std::lerp(from.y, to.y, t)});
  }
  return samples;
}

void add_series_obstacles(ObstacleMap& obstacles, const Series& series) {
  Point previous{NAN, NAN};
  for (const Point& data_point : series.points) {
    const Point point = obstacles.to_inches(data_point);
    if (series.marker != Marker::none) {
      obstacles.add_box(point, {marker_radius, marker_radius},
                        series.marker == Marker::dot ? Obstacle::line : Obstacle::solid);
    }
    if (series.line != Line::none) {
      for (const Point& sample : sample_segment(previous, point)) {
        obstacles.add_box(sample, {}, Obstacle::line);
      }
    }
    previous = point;
  }
}

/// Places the text `gap` from the anchor in the first free direction, and records it as an
/// obstacle.
std::optional<PlacedLabel> try_place_label(ObstacleMap& obstacles, const std::string& text,
                                           const Point& anchor, double gap, Obstacle tolerated) {
  constexpr std::array<Point, 8> directions = {
      {{0, 1}, {1, 0}, {-1, 0}, {0, -1}, {1, 1}, {-1, 1}, {1, -1}, {-1, -1}}};
  const Point origin = obstacles.to_inches(anchor);
  const Point half_size{estimate_label_width(text) / 2, label_height / 2};
  const auto translate_origin = [&](const Point& offset, double scale) {
    return Point{origin.x + scale * offset.x, origin.y + scale * offset.y};
  };
  if (!obstacles.contains(origin)) return std::nullopt;
  for (const Point& direction : directions) {
    const double scale = gap / std::hypot(direction.x, direction.y);
    const Point edge{scale * direction.x, scale * direction.y};
    const Point offset{edge.x + direction.x * half_size.x, edge.y + direction.y * half_size.y};
    if (!obstacles.is_free(translate_origin(offset, 1), half_size, tolerated)) continue;
    std::vector<Point> leader;  // the part that is clear of the anchor's own marker
    if (gap > adjacent_gap) {
      leader = sample_segment(translate_origin(edge, 0.4), translate_origin(edge, 1));
    }
    if (!std::all_of(leader.begin(), leader.end(), [&](const Point& sample) {
          return obstacles.is_free(sample, {}, Obstacle::line);
        })) {
      continue;
    }
    for (const Point& sample : leader) obstacles.add_box(sample, {}, Obstacle::solid);
    obstacles.add_box(translate_origin(offset, 1), half_size, Obstacle::solid);
    return PlacedLabel{text, anchor, offset, leader.empty() ? Point{} : edge};
  }
  return std::nullopt;
}

std::optional<PlacedLabel> place_label(ObstacleMap& obstacles, const PointLabel& label) {
  // Several tracks can pass close to a label, so a track's label always has a leader line.
  const bool is_track = label.anchors.size() > 1;
  for (const Obstacle tolerated : {Obstacle::none, Obstacle::line}) {
    for (const Point& anchor : label.anchors) {
      for (const double gap : {adjacent_gap, leader_gap}) {
        if (is_track && gap == adjacent_gap) continue;
        if (auto placed = try_place_label(obstacles, label.text, anchor, gap, tolerated)) {
          return placed;
        }
      }
    }
  }
  return std::nullopt;
}

}  // namespace

double estimate_label_width(const std::string& text) {
  double width = 0.02;
  for (const unsigned char byte : text) {
    const bool is_narrow = byte == ' ' || byte == ',' || byte == '(' || byte == ')';
    width += byte >= 0x80 ? 0.033 : is_narrow ? 0.04 : 0.072;  // a minus sign has three bytes
  }
  return width;
}

LabelLayout place_labels(const Panel& panel, const PlotArea& area) {
  if (panel.labels.empty()) return {};
  ObstacleMap obstacles(area);
  for (const Series& series : panel.series) add_series_obstacles(obstacles, series);
  const auto is_visible = [&](const Point& anchor) {
    return obstacles.contains(obstacles.to_inches(anchor));
  };
  LabelLayout layout;
  for (const PointLabel& label : panel.labels) {
    if (auto placed = place_label(obstacles, label)) {
      layout.labels.push_back(std::move(*placed));
    } else if (std::any_of(label.anchors.begin(), label.anchors.end(), is_visible)) {
      ++layout.omitted_count;
    }
  }
  return layout;
}

}  // namespace kerrball::plot
