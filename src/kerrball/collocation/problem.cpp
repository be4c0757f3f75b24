#include "kerrball/collocation/problem.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "kerrball/support/errors.hpp"

namespace kerrball {

void validate(const CollocationProblem& problem) {
  validate(problem.sector);
  const Grid& grid = problem.grid;
  // At a = 0, the harmonic of the lowest l is constant in x.
  const int min_angular_points = problem.sector.a.sign() == 0 ? 1 : Grid::min_points;
  if (grid.n1 < Grid::min_points || grid.n2 < min_angular_points) {
    throw BadInput(fmt::format(
        "the grid {} is too small: expected at least {} points per axis, or 1 point in x at a = 0",
        grid.to_string(), Grid::min_points));
  }
  if (std::max(grid.n1, grid.n2) > Grid::max_points) {
    throw BadInput(fmt::format("the grid {} is too large: expected at most {} points per axis",
                               grid.to_string(), Grid::max_points));
  }
  if (problem.gauge == Gauge::cauchy && problem.sector.a.is_extremal()) {
    throw BadInput(
        fmt::format("the Cauchy gauge requires |a| < 1, got a = {}: use the radial gauge",
                    problem.sector.a.to_string()));
  }
}

}  // namespace kerrball
