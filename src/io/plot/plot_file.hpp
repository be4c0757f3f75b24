// The output file of a plot.
#pragma once

#include <string>
#include <vector>

#include "io/plot/script.hpp"

namespace kerrball {

struct Report;

/// Constructed before the computation, so that an invalid path is rejected first.
class PlotFile {
 public:
  /// Throws BadInput unless `path` ends in .svg, .png or .pdf and can be written. `keep_source`
  /// also writes the gnuplot script, with its data, to `path` + ".gp". If there are
  /// `spin_quantities`, draw() plots those against the spin instead of its figure.
  explicit PlotFile(std::string path, bool keep_source = false,
                    std::vector<std::string> spin_quantities = {});

  /// Writes the image atomically. A failure does not throw: it adds a warning to `report`, and a
  /// failed write also sets the outcome to bad_input.
  void draw(const plot::Figure& figure, Report& report) const;

 private:
  std::string get_source_path() const { return path_ + ".gp"; }

  std::string path_;
  plot::FileType type_;
  bool keep_source_;
  std::vector<std::string> spin_quantities_;
};

}  // namespace kerrball
