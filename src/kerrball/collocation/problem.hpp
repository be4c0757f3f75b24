// The parameters of one collocation matrix.
#pragma once

#include <string>

#include "kerrball/collocation/coefficients.hpp"

namespace kerrball {

/// Chebyshev-Lobatto points in sigma and in x. The matrix has 2 n1 n2 rows.
struct Grid {
  static constexpr int min_points = 2;
  static constexpr int max_points = 2000;

  int n1 = 0;
  int n2 = 0;

  long matrix_size() const { return 2L * n1 * n2; }
  std::string to_string() const { return std::to_string(n1) + "x" + std::to_string(n2); }
  bool operator==(const Grid&) const = default;
};

struct CollocationProblem {
  Sector sector;
  Gauge gauge = Gauge::radial;
  Grid grid;
  /// Any other operator of the same form may replace Teukolsky's.
  CoefficientSource source = compute_teukolsky_coefficients;

  Coefficients coefficients(Precision precision) const { return source(sector, gauge, precision); }
};

/// Throws BadInput if the grid is too small or too large, or the gauge does not exist at the spin.
void validate(const CollocationProblem& problem);

}  // namespace kerrball
