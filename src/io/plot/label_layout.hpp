// Positions point labels so that they overlap neither each other nor the markers.
#pragma once

#include <vector>

#include "io/plot/figure.hpp"

namespace kerrball::plot {

/// The part of a panel inside the axes, which must be linear.
struct PlotArea {
  Range x;
  Range y;
  double width = 0;  ///< in inches
  double height = 0;
};

/// The estimated size of a label's text, in inches.
inline constexpr double label_height = 0.14;
double estimate_label_width(const std::string& text);

struct PlacedLabel {
  std::string text;
  Point anchor;
  Point offset;      ///< from the anchor to the centre of the text, in inches
  Point leader_end;  ///< likewise, to the end of a leader line; zero if there is none
};

struct LabelLayout {
  std::vector<PlacedLabel> labels = {};
  /// The number of labels that have an anchor inside the area, but no free position.
  std::size_t omitted_count = 0;
};

/// Places panel.labels greedily, in order. A label crosses a line only if it has no other position.
LabelLayout place_labels(const Panel& panel, const PlotArea& area);

}  // namespace kerrball::plot
