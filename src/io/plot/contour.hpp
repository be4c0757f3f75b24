// Contour lines of values on a rectangular mesh, by marching squares.
#pragma once

#include <vector>

#include "io/plot/figure.hpp"

namespace kerrball::plot {

struct Mesh {
  /// In row-major order.
  std::vector<Point> points = {};
  std::size_t row_length = 0;
};

/// The lines on which z, interpolated linearly along the mesh's edges, equals `level`. A closed
/// line repeats its first point. Cells with a z that is not finite are skipped.
std::vector<std::vector<Point>> trace_contour(const Mesh& mesh, double level);

}  // namespace kerrball::plot
