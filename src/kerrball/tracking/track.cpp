#include "kerrball/tracking/track.hpp"

#include <algorithm>

namespace kerrball::labelling {
namespace {

/// Tracking stops when Re omega falls below minus this value.
constexpr double max_depth_behind_axis = 0.3;
/// Node counts for extrapolating to a = 1. A zero-damping mode also oscillates in log theta, and a
/// higher order would amplify the oscillation.
constexpr std::size_t damped_stencil_size = 5;
constexpr std::size_t zero_damping_stencil = 2;

/// For delta^2 below about -0.8, damped modes lie within delta^2 / m^2 of m/2, and any overtone may
/// still become one of them. That is excluded once it has reached the asymptotic form
/// omega - m/2 = -i (k + 1/2 + |delta|) theta / 2, with an integer k.
bool is_possibly_damped(ComplexDouble slope, double delta_squared) {
  if (delta_squared > -0.5) return false;
  const double k = -2 * slope.imag() - 0.5 - std::sqrt(-delta_squared);
  return std::hypot(2 * slope.real(), std::remainder(k, 1)) > 0.1;
}

}  // namespace

int get_axis_side(const Root& root) {
  if (std::abs(root.omega.real()) <= 1e-6 * root.gap) return 0;
  return root.omega.real() > 0 ? 1 : -1;
}

Track::Track(const Family& family, const Root& start)
    : path_(family, start, 0), was_behind_(get_axis_side(start) < 0) {
  if (get_axis_side(start) > 0) emergence_ = start.theta;
}

void Track::extend() {
  if (!path_.advance()) {
    tail_state_ = TailState::lost;
    return;
  }
  check_axis_crossing();
  if (end_ || path_.nodes().back().omega.real() < -max_depth_behind_axis) {
    tail_state_ = TailState::lost;
  } else {
    check_extremal_limit();
  }
}

void Track::check_axis_crossing() {
  const std::size_t last = path_.nodes().size() - 1;
  const Root& previous = path_.nodes()[last - 1];
  const Root& current = path_.nodes()[last];
  if (!emergence_) {
    if (get_axis_side(current) > 0) {
      emergence_ =
          was_behind_ ? find_axis_crossing(current.theta, previous.theta) : schwarzschild_angle;
    }
    was_behind_ = was_behind_ || get_axis_side(current) < 0;
    return;
  }
  // The root may cross the axis twice between two nodes.
  std::optional<Root> leftmost = current;
  if (current.omega.real() < magnitude(current.omega - previous.omega)) {
    constexpr int samples = 16;
    for (int i = 1; i < samples; ++i) {
      const Root root =
          path_.interpolate(last, std::lerp(previous.theta, current.theta, 1.0 * i / samples));
      if (root.omega.real() < leftmost->omega.real()) leftmost = root;
    }
    leftmost = path_.find_root_between(last, leftmost->theta);
  }
  if (!leftmost || get_axis_side(*leftmost) >= 0) leftmost = current;
  if (get_axis_side(*leftmost) < 0) end_ = find_axis_crossing(previous.theta, leftmost->theta);
}

/// By bisection within the last step.
double Track::find_axis_crossing(double front, double behind) const {
  const std::size_t last = path_.nodes().size() - 1;
  while (std::abs(front - behind) > 1e-8 * front) {
    const double middle = (front + behind) / 2;
    const Root root =
        path_.find_root_between(last, middle).value_or(path_.interpolate(last, middle));
    (root.omega.real() > 0 ? front : behind) = middle;
  }
  return front;
}

// Near a = 1, a damped mode has a series in theta^2; for a zero-damping mode, (omega - m/2) / theta
// has a series in theta, and the result contains omega - m/2.
Root Track::extrapolate(TailState tail_state, std::size_t count, double theta) const {
  const bool is_damped = tail_state == TailState::damped;
  const auto to_series_variable = [&](double angle) { return is_damped ? angle * angle : angle; };
  const std::vector<Root> nodes(path_.nodes().end() - count, path_.nodes().end());
  std::vector<double> points;
  points.reserve(count);
  for (const Root& node : nodes) points.push_back(to_series_variable(node.theta));
  const std::vector<double> weights = compute_lagrange_weights(points, to_series_variable(theta));
  Root root = nodes.back();
  root.omega = root.separation = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const Root& node = nodes[i];
    root.omega +=
        weights[i] *
        (is_damped ? node.omega : (node.omega - path_.family().m / 2.0) * (theta / node.theta));
    root.separation += weights[i] * node.separation;
  }
  if (!is_damped) root.gap *= theta / root.theta;
  root.theta = theta;
  return root;
}

/// The distance between the limits at a = 1 from two stencils, in units of the gap.
double Track::measure_stencil_difference(TailState tail_state, std::size_t count,
                                         std::size_t other_count) const {
  const double nearly_extremal = 1e-6 * path_.nodes().back().theta;
  const Root limit = extrapolate(tail_state, count, nearly_extremal);
  return magnitude(limit.omega - extrapolate(tail_state, other_count, nearly_extremal).omega) /
         limit.gap;
}

// Zero-damping modes accumulate on the line Re omega = m/2 and perturb the modes near it.
bool Track::has_damped_limit() const {
  const Root& current = path_.nodes().back();
  return current.theta < 0.2 &&
         std::abs(current.omega.real() - path_.family().m / 2.0) > 2 * current.theta &&
         measure_stencil_difference(TailState::damped, damped_stencil_size, 1) < 0.2 &&
         measure_stencil_difference(TailState::damped, damped_stencil_size,
                                    damped_stencil_size - 1) < 1e-5;
}

// Whether the slope (omega - m/2) / theta has converged, apart from an oscillation of period
// pi / delta in log theta, which is absent for delta^2 < 0.
bool Track::is_losing_damping() const {
  const Root& current = path_.nodes().back();
  const Root& earlier = path_.nodes().end()[-static_cast<long>(damped_stencil_size)];
  if (current.theta > 2e-3 || earlier.theta < 2 * current.theta) return false;
  const double half_m = path_.family().m / 2.0;
  const ComplexDouble slope = (current.omega - half_m) / current.theta;
  const ComplexDouble earlier_slope = (earlier.omega - half_m) / earlier.theta;
  const double delta_squared =
      7 * half_m * half_m - std::pow(path_.family().s + 0.5, 2) - current.separation.real();
  const double oscillation =
      delta_squared > 2 * magnitude(current.separation - earlier.separation) ? 0.3 : 0.05;
  return magnitude(slope - earlier_slope) <= oscillation * magnitude(slope) &&
         !is_possibly_damped(slope, delta_squared);
}

bool Track::has_converged_slope() const {
  return measure_stencil_difference(TailState::zero_damping, zero_damping_stencil, 1) < 0.03 &&
         measure_stencil_difference(TailState::zero_damping, zero_damping_stencil, 3) < 0.01;
}

void Track::check_extremal_limit() {
  if (path_.nodes().size() < damped_stencil_size) return;
  if (has_damped_limit()) {
    tail_state_ = TailState::damped;
  } else if (is_losing_damping()) {
    loses_damping_ = true;
    if (has_converged_slope()) tail_state_ = TailState::zero_damping;
  }
}

std::optional<double> Track::find_emergence() {
  while (!emergence_ && tail_state_ == TailState::open) extend();
  return emergence_;
}

TrackingResult Track::track_to(double theta) {
  using Status = TrackingResult::Status;
  const std::vector<Root>& nodes = path_.nodes();
  const std::optional<double> emerged = find_emergence();
  if (!emerged) return {Status::stays_behind_axis, nodes.back().theta};
  if (theta > *emerged) return {Status::emerges_later, *emerged};
  const auto has_merged = [&] { return theta == 0 && loses_damping_; };
  while (nodes.back().theta > theta && tail_state_ == TailState::open && !has_merged()) extend();
  if (has_merged()) return {Status::zero_damping, nodes.back().theta};
  if (end_ && theta <= *end_) return {Status::ended, *end_};

  if (theta >= nodes.back().theta) {
    const auto next = std::partition_point(nodes.begin(), nodes.end(),
                                           [&](const Root& node) { return node.theta > theta; });
    const std::optional<Root> root = path_.find_root_between(next - nodes.begin(), theta);
    if (!root) return {Status::lost, std::prev(next)->theta};
    return {get_axis_side(*root) > 0 ? Status::found : Status::on_axis, theta, *root};
  }
  if (tail_state_ == TailState::lost) return {Status::lost, nodes.back().theta};
  if (tail_state_ == TailState::damped) {
    return {Status::found, theta, extrapolate(tail_state_, damped_stencil_size, theta)};
  }
  return {Status::found, theta, extrapolate(tail_state_, zero_damping_stencil, theta),
          path_.family().m / 2.0};
}

}  // namespace kerrball::labelling
