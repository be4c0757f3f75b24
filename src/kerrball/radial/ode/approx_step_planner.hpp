// Divides a curve into the longest steps that the growth bound allows, in doubles. Not trusted.
#pragma once

#include <complex>
#include <functional>

#include "kerrball/radial/ode/path.hpp"
#include "kerrball/radial/ode/segment.hpp"

namespace kerrball::ode {

/// A point x with zeta = log(1 + d/x) / d, which also records the winding around the horizon.
struct RoutePoint {
  static RoutePoint from_x(std::complex<double> x, double d);
  static RoutePoint from_zeta(std::complex<double> zeta, double d);

  std::complex<double> x, zeta;
};

/// Throws Unproved if the steps would be too many or too short, or need too many bits.
class StepPlanner {
 public:
  using BitsAt = std::function<double(const RoutePoint&)>;
  /// The limit on the precision at any point, relative to the target precision.
  static constexpr double max_lost_bits = 20000;

  /// `max_growth` is the logarithm of the factor by which the bound of one step may overestimate.
  StepPlanner(const RoutePoint& start, const Equation& equation, BitsAt bits_at,
              Precision target_bits, double max_growth);

  void add_line_to(std::complex<double> end);
  /// Adds steps along a straight line in zeta, which in x may be a spiral around the horizon.
  void add_spiral_to(const RoutePoint& end);

  const Path& steps() const { return steps_; }
  /// Added to the precision of each step, to cover the largest growth bound.
  Precision guard_bits() const { return guard_bits_; }

 private:
  using NextPoint = std::function<RoutePoint(double length)>;

  /// The radius of convergence at the current point.
  double radius() const;
  void plan_steps(std::complex<double> end, const NextPoint& get_next_point);

  RoutePoint current_;
  DoubleEquation equation_;
  double d_;
  BitsAt bits_at_;
  double max_bits_;
  double max_growth_;
  Path steps_;
  Precision guard_bits_ = 0;
};

}  // namespace kerrball::ode
