#include "kerrball/radial/ode/segment.hpp"

#include <algorithm>
#include <cmath>

#include "kerrball/ball/apply.hpp"

namespace kerrball::ode {
namespace {

/// A lower bound of |x| on a segment, by the triangle inequality from both ends. May be negative.
double bound_modulus_below(const DoubleDisc& from, const DoubleDisc& to, double length) {
  return round_down(round_down(from.abs_lower() + to.abs_lower()) - length) / 2;
}

/// A k >= 1 with k^2 >= drift k + potential: proposed, then checked. `drift` may be negative.
double bound_growth_rate(double drift, double potential) {
  const double root = std::sqrt(drift * drift + 4 * potential);
  const double k =
      1.000001 * std::max(drift < 0 ? 2 * potential / (root - drift) : (drift + root) / 2, 1.0);
  return round_up(drift + round_up(potential / k)) <= k ? k : HUGE_VAL;
}

/// The maximum of |c0 + c1 x| on the segment, which is attained at an end. Infinite or NaN if a
/// disc is not finite.
double bound_linear_function(const DoubleDisc& c0, const DoubleDisc& c1, const DoubleDisc& from,
                             const DoubleDisc& to) {
  const double first = (c0 + c1 * from).abs_upper(), last = (c0 + c1 * to).abs_upper();
  return std::isnan(last) ? last : std::max(first, last);
}

/// log(1 + z) / z, with the principal logarithm. For small z its series is 1 - z/2 + z^2/3 - ...
SingleLimbBall log_ratio(const SingleLimbBall& z) {
  const Magnitude size = bound_abs(z);
  if (size.exponent() < -16) return inflated(1 - ldexp(z, -1), size * size);
  return SingleLimbBall(apply_arb<Complex, acb_log1p>(z.ball())) / z;
}

}  // namespace

SegmentBounds compute_segment_bounds(const DoubleEquation& e, const DoubleDisc& from,
                                     const DoubleDisc& to) {
  const DoubleDisc h = to - from, shifted_from = from + e.d;
  const double length = h.abs_upper();
  const double x_lower = bound_modulus_below(from, to, length);
  const double shifted_lower = bound_modulus_below(shifted_from, to + e.d, length);
  const double delta_lower = round_down(x_lower * shifted_lower);
  if (!(from.is_finite() && to.is_finite() && e.d.is_finite() && length < from.abs_lower() &&
        length < shifted_from.abs_lower() && x_lower > 0 && delta_lower > 0)) {
    return {};
  }
  // d|y_t|/dt <= -Re(h p / Delta) |y_t| + |h^2 q / Delta| |y|.
  const double weight = round_up(length / delta_lower);
  const double rest = round_up(weight * bound_linear_function(e.p0, e.residue(), from, to));
  const double potential =
      round_up(round_up(weight * length) * bound_linear_function(e.q0, e.q1, from, to));
  return {round_up(from.abs_upper() * shifted_from.abs_upper() / delta_lower),
          bound_growth_rate(round_up(rest - (e.p2 * h).real_lower()), potential)};
}

// Any k above the segment's is also valid, and the conversion rounds up.
StepErrorBounds::StepErrorBounds(const SegmentBounds& segment)
    : growth_(Magnitude::from_double(segment.growth)),
      unit_response_(exp(growth_) / growth_),
      delta_ratio_(Magnitude::from_double(segment.delta_ratio)) {}

// W'/W = -p / Delta = -p2 - residue / (x + d) - p0 / Delta.
Real log_wronskian_ratio(const LowPrecisionEquation& e, const SingleLimbBall& from,
                         const SingleLimbBall& to) {
  const SingleLimbBall h = to - from, inner = h / (from + e.d), z = h / (from * (to + e.d));
  return -(e.p2 * h + e.residue() * inner * log_ratio(inner) + e.p0 * z * log_ratio(e.d * z))
              .ball()
              .real();
}

}  // namespace kerrball::ode
