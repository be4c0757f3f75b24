// The content of a plot, independent of the renderer. All text is plain UTF-8, never markup.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace kerrball::plot {

/// The values at the two ends of an axis.
using Range = std::pair<double, double>;

struct Axis {
  std::string label = {};
  bool logarithmic = false;
  /// Defaults to the range of the data, with a margin.
  std::optional<Range> range = std::nullopt;
  /// Restricts the ticks to integers.
  bool integer_ticks = false;
};

/// z is the height on a surface, or the value on the colour bar. A point that is not finite, or not
/// positive on a logarithmic axis, is omitted and breaks the line.
struct Point {
  double x = 0;
  double y = 0;
  double z = 0;
};

enum class Line { none, solid, dashed, dotted };
enum class Marker { none, dot, disc, circle, square, open_square, triangle, open_triangle, cross };

/// The Okabe-Ito palette, which is distinguishable with colour blindness.
enum class Colour { blue, vermilion, green, purple, orange, sky, black, grey, by_z };
/// Cycles through the first seven colours.
inline Colour select_colour(std::size_t n) { return static_cast<Colour>(n % 7); }

struct Series {
  /// The legend entry, or empty for none.
  std::string title = {};
  std::vector<Point> points = {};
  Colour colour = Colour::blue;
  Line line = Line::solid;
  Marker marker = Marker::none;
  /// If positive, the points are the rows of a surface's mesh, each of this length.
  std::size_t row_length = 0;
  /// A position in the viridis colour map, from 0 to 1. Overrides `colour`.
  std::optional<double> shade = std::nullopt;
};

/// The style of series n of `count`. More than seven use viridis, so that no colour repeats. Beyond
/// max_legend_entries, only an evenly spaced subset keeps its title.
inline Series make_series(std::string title, std::size_t n, std::size_t count) {
  constexpr std::size_t max_legend_entries = 24;
  Series series{.title = std::move(title), .colour = select_colour(n)};
  if (count > 7) series.shade = static_cast<double>(n) / static_cast<double>(count - 1);
  if (n % (1 + (count - 1) / max_legend_entries) != 0) series.title.clear();
  return series;
}

/// Text centred on a fixed position.
struct Annotation {
  Point position;
  std::string text;
  int rotation_degrees = 0;  ///< anticlockwise
};

/// Text that is placed automatically next to one of its anchors, or omitted if it does not fit.
struct PointLabel {
  std::vector<Point> anchors;  ///< in order of preference
  std::string text;
};

/// The anchors for a track: evenly spaced points from its last one, where tracks that start
/// together have separated, back towards its first.
inline std::vector<Point> select_track_anchors(const std::vector<Point>& track) {
  constexpr std::size_t anchor_count = 8;
  std::vector<Point> anchors;
  for (std::size_t i = 0; i < anchor_count && !track.empty(); ++i) {
    anchors.push_back(track[track.size() - 1 - i * (track.size() - 1) / anchor_count]);
  }
  return anchors;
}

struct Panel {
  std::string title = {};
  Axis x = {};
  Axis y = {};
  /// Makes the panel three-dimensional.
  std::optional<Axis> z = std::nullopt;
  /// The scale of Colour::by_z, in viridis.
  std::optional<Axis> colour_bar = std::nullopt;
  std::vector<Series> series = {};
  std::vector<Annotation> annotations = {};
  /// Hides the axes, and uses equal scales for x and y.
  bool is_diagram = false;
  /// In order of priority. Requires linear axes.
  std::vector<PointLabel> labels = {};
  /// Additional lines below the title.
  std::vector<std::string> subtitles = {};
};

struct Figure {
  /// In row-major order.
  std::vector<Panel> panels = {};
  int columns = 1;
  /// The size of one panel, in inches. Legends add to the height; identical legends are shared.
  double width = 6.4;
  double height = 4.4;
};

/// A figure of panels in the complex plane, side by side. It is larger if there are many labels.
inline Figure make_plane_figure(std::vector<Panel> panels) {
  const double scale = panels.front().labels.size() > 24 ? 1.5 : 1;
  const int columns = static_cast<int>(panels.size());
  return {std::move(panels), columns, 7 * scale, 5 * scale};
}

}  // namespace kerrball::plot
