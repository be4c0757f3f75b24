// Predictor-corrector continuation of one root in the spin. The step size adapts to the root and
// its neighbours, and is independent of the requested spins.
#pragma once

#include <optional>
#include <vector>

#include "kerrball/tracking/approx.hpp"

namespace kerrball::labelling {

/// The Lagrange interpolation weights at x for the nodes `points`.
std::vector<double> compute_lagrange_weights(const std::vector<double>& points, double x);

class Path {
 public:
  /// The angle `end` is reached exactly, unless it is 0, which is only approached.
  Path(const Family& family, const Root& start, double end);

  const Family& family() const { return family_; }
  const std::vector<Root>& nodes() const { return nodes_; }

  /// Appends a node. Returns false at `end`, if no step is accepted, or if the cost limit is hit.
  bool advance();

  /// Evaluates the interpolating polynomial through node `last` and up to four preceding nodes.
  Root interpolate(std::size_t last, double theta) const;
  /// Computes the root at an angle between node `last` and the preceding node.
  std::optional<Root> find_root_between(std::size_t last, double theta) const;

 private:
  Family family_;
  double end_;
  double step_;
  double total_cost_ = 0;
  std::vector<Root> nodes_;
};

}  // namespace kerrball::labelling
