#include "kerrball/tracking/path.hpp"

#include <algorithm>

#include "kerrball/tracking/roots.hpp"
#include "kerrball/tracking/spheroidal.hpp"

namespace kerrball::labelling {
namespace {

constexpr std::size_t stencil_size = 5;
/// Limit on the sum of Root::cost over all attempted steps: about half a minute.
constexpr double max_path_cost = 1.5e9;
/// The cost per step of the angular equation and of the tail series.
constexpr double cost_overhead = 5000;
constexpr double max_step = 0.15;
/// Relative to theta. Where two roots nearly coincide, the step is proportional to the distance to
/// the complex spin at which they do; this limit keeps that distance above the rounding error.
constexpr double min_relative_step = 1e-13;
/// The maximum distance from a root to its prediction, as a fraction of the gap.
constexpr double max_prediction_error = 0.02;

/// The normalised prediction error in omega or A. Above 1, the root may be a neighbouring one.
double measure_prediction_error(const Root& previous, const Root& predicted, const Root& found) {
  const double radial =
      magnitude(found.omega - predicted.omega) / std::min(previous.gap, found.gap);
  const double angular = magnitude(found.separation - predicted.separation) /
                         std::min(previous.angular_gap, found.angular_gap);
  return std::max(radial, angular) / max_prediction_error;
}

/// The normalised relative motion of the neighbouring roots. Above 1, the step may span an avoided
/// crossing, where the prediction would converge to the wrong root.
double measure_neighbour_motion(const Root& previous, const Root& found) {
  const double gap = std::min(previous.gap, found.gap);
  return std::max({magnitude(found.inverse_squares - previous.inverse_squares) * gap * gap / 0.7,
                   magnitude(found.inverse_cubes - previous.inverse_cubes) * gap * gap * gap / 0.9,
                   std::abs(std::log(found.angular_gap / previous.angular_gap)) / 0.6});
}

}  // namespace

std::vector<double> compute_lagrange_weights(const std::vector<double>& points, double x) {
  std::vector<double> weights(points.size(), 1);
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (std::size_t j = 0; j < points.size(); ++j) {
      if (j != i) weights[i] *= (x - points[j]) / (points[i] - points[j]);
    }
  }
  return weights;
}

// The first step has no derivative, so it is short enough that no root moves by a gap.
Path::Path(const Family& family, const Root& start, double end)
    : family_(family),
      end_(end),
      step_(max_prediction_error * start.gap / (1 + std::abs(family.m) + magnitude(start.omega))),
      nodes_{start} {
  // Overtones at a = 0 are independent of m, but their angular gaps are not.
  if (start.theta != schwarzschild_angle) return;
  SpheroidalMatrix matrix(family, 0);
  matrix.find_eigenvalue(0, start.separation);
  nodes_[0].angular_gap = matrix.estimate_gap();
}

Root Path::interpolate(std::size_t last, double theta) const {
  const std::size_t first = last + 1 - std::min(last + 1, stencil_size);
  std::vector<double> angles;
  for (std::size_t i = first; i <= last; ++i) angles.push_back(nodes_[i].theta);
  const std::vector<double> weights = compute_lagrange_weights(angles, theta);
  Root root = nodes_[last];
  root.theta = theta;
  for (std::size_t i = first; i < last; ++i) {
    root.omega += weights[i - first] * (nodes_[i].omega - nodes_[last].omega);
    root.separation += weights[i - first] * (nodes_[i].separation - nodes_[last].separation);
  }
  return root;
}

bool Path::advance() {
  const Root previous = nodes_.back();
  if (previous.theta == end_ || total_cost_ > max_path_cost) return false;
  step_ = std::min({step_, max_step, previous.theta / 3});
  for (int failures = 0; failures < 12 && step_ > min_relative_step * previous.theta; ++failures) {
    const double theta = std::abs(end_ - previous.theta) <= step_
                             ? end_
                             : previous.theta + std::copysign(step_, end_ - previous.theta);
    const Root predicted = interpolate(nodes_.size() - 1, theta);
    const std::optional<Root> found = correct_root(family_, predicted);
    step_ = std::abs(theta - previous.theta);
    total_cost_ += previous.cost + cost_overhead;
    if (!found) {
      step_ /= 3;
      continue;
    }
    const double prediction_error = measure_prediction_error(previous, predicted, *found);
    const double neighbour_motion = measure_neighbour_motion(previous, *found);
    const auto order = static_cast<double>(std::min(nodes_.size(), stencil_size));
    const double factor =
        std::min({std::pow(0.15 / prediction_error, 1 / order), 0.65 / neighbour_motion, 3.0});
    step_ *= std::max(factor, 0.2);
    if (prediction_error <= 1 && neighbour_motion <= 1) {
      nodes_.push_back(*found);
      return true;
    }
  }
  return false;
}

std::optional<Root> Path::find_root_between(std::size_t last, double theta) const {
  if (theta == nodes_[last].theta) return nodes_[last];
  Root predicted = interpolate(last, theta);
  predicted.gap = std::min(predicted.gap, nodes_[last - 1].gap);
  std::optional<Root> found = correct_root(family_, predicted);
  if (found && !(measure_prediction_error(nodes_[last], predicted, *found) <= 1)) found.reset();
  return found;
}

}  // namespace kerrball::labelling
