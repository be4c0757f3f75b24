// The plot of a report whose results are "modes".
#pragma once

#include "commands/common/mode_figure.hpp"
#include "io/plot/plot_file.hpp"

namespace kerrball {

struct ModePlot {
  PlotFile file;
  plot::ModeView view = {};

  /// The title shows the report's parameters s and m.
  void draw(Report& report) const;
};

}  // namespace kerrball
