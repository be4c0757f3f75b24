// Bounds of every solution of the equation along a straight segment.
#pragma once

#include "kerrball/ball/double_disc.hpp"
#include "kerrball/ball/fast_ball.hpp"
#include "kerrball/radial/ode/equation.hpp"

namespace kerrball::ode {

using LowPrecisionEquation = EquationIn<SingleLimbBall>;
using DoubleEquation = EquationIn<DoubleDisc>;

/// The inputs of Gronwall's lemma on the segment x = from + t (to - from), 0 <= t <= 1.
struct SegmentBounds {
  double delta_ratio = HUGE_VAL;  ///< bounds |Delta(from) / Delta|
  /// k >= 1 such that max(k |y|, |dy/dt|) grows no faster than exp(k t), for every solution y.
  double growth = HUGE_VAL;
};

/// `growth` is finite only if |to - from| < min(|from|, |from + d|).
SegmentBounds compute_segment_bounds(const DoubleEquation& e, const DoubleDisc& from,
                                     const DoubleDisc& to);

/// Gronwall's lemma, for a polynomial P and the solution y with the same initial values.
class StepErrorBounds {
 public:
  explicit StepErrorBounds(const SegmentBounds& segment);

  /// Bounds |v(1)| for the solution with v(0) = 0 and v'(0) = 1.
  const Magnitude& get_unit_response() const { return unit_response_; }
  /// Bound |y - P| and |y' - P'| at t = 1, if |L P| <= residual in the sense of StepOperator.
  Magnitude bound_value_error(const Magnitude& residual) const {
    return bound_derivative_error(residual) / growth_;
  }
  Magnitude bound_derivative_error(const Magnitude& residual) const {
    return unit_response_ * residual * delta_ratio_;
  }

 private:
  Magnitude growth_, unit_response_, delta_ratio_;
};

/// log |W(to) / W(from)| for the Wronskian W of any two solutions, along such a segment.
Real log_wronskian_ratio(const LowPrecisionEquation& e, const SingleLimbBall& from,
                         const SingleLimbBall& to);

}  // namespace kerrball::ode
