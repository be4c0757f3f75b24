#include "kerrball/radial/ode/step.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "kerrball/radial/ode/segment.hpp"
#include "kerrball/radial/ode/taylor_sum.hpp"

namespace kerrball::ode {
namespace {

// In t, the solution is y(from) (u + eta v), where u(0) = 1, u'(0) = P'(0), v(0) = 0, v'(0) = 1.
// Only u is computed. v is bounded, and its Wronskian with u is known.
template <class Ball>
SolutionState take_step_in(const Equation& equation, const SolutionState& start, const Complex& to,
                           const StepErrorBounds& bounds, const Magnitude& wronskian_bound,
                           Precision target_bits, Precision precision) {
  using AnyDisc = DiscOf<Ball>;
  const Precision position_precision = std::max(precision, to.precision());
  const Ball from(start.x.at(position_precision)), h(to.at(position_precision) - start.x);
  const Ball initial_derivative = h * Ball(start.log_derivative.centre.at(position_precision));
  StepOperator<Ball> op;
  if constexpr (std::same_as<Ball, Complex>) {
    op = make_step_operator(EquationIn<Ball>(equation.at(position_precision)), from, h);
    for (Complex* c : {&op.b2, &op.c1}) *c = shorten_midpoint(*c, precision);
  } else {
    op = make_step_operator(EquationIn<Ball>(equation), from, h);
  }
  const auto [sum] = sum_taylor_series<Ball, 1>(op, {{{Ball(1, precision), initial_derivative}}},
                                                target_bits, precision);

  const AnyDisc u = inflated(AnyDisc(sum.last_value), bounds.bound_value_error(sum.residual));
  const AnyDisc u_derivative =
      inflated(AnyDisc(sum.last_derivative), bounds.bound_derivative_error(sum.residual));

  const Magnitude eta =
      bound_abs(h) * Magnitude(start.log_derivative.radius) + bound_radius(initial_derivative);
  const AnyDisc factor = inflated(u, eta * bounds.get_unit_response());
  // (u' + eta v') / (u + eta v) = u' / u + eta W / (u (u + eta v)).
  const Magnitude propagated_error =
      eta * wronskian_bound / bound_abs_below(h) / bound_abs_below(u) / bound_abs_below(factor);
  return {to, Disc(AnyDisc(start.value) * factor),
          Disc(inflated(u_derivative / (u * AnyDisc(h)), propagated_error))};
}

}  // namespace

Complex shorten_midpoint(const Complex& z, Precision precision) {
  Complex centre = z.midpoint();
  for (arb_ptr part : {acb_realref(centre.raw()), acb_imagref(centre.raw())}) {
    arf_set_round(arb_midref(part), arb_midref(part), 64, ARF_RND_NEAR);
  }
  const Magnitude error = bound_abs(z - centre);
  return error.exponent() < 8 - precision ? inflated(centre, error) : z;
}

// The step's b2 is p2 h^3 / Delta(from), and c1 is an integer multiple of it.
Complex adjust_step_end(const Equation& equation, const Complex& from, const Complex& to) {
  const Complex h = to.at(equation.p2.precision()) - from;
  const Complex b2 = (equation.p2 * pow(h, 3) / equation.delta(from)).midpoint();
  Complex step_scale = b2.at(32).midpoint() / b2;
  acb_root_ui(step_scale.raw(), step_scale.raw(), 3, step_scale.precision());
  return step_scale.is_finite() ? (from + h * step_scale).midpoint() : to;
}

SolutionState take_step(const Equation& equation, const SolutionState& start, const Complex& to,
                        Precision bits) {
  constexpr double max_growth = 1 << 20;
  const SegmentBounds segment =
      compute_segment_bounds(DoubleEquation(equation), DoubleDisc(start.x), DoubleDisc(to));
  if (!start.is_finite() || !(segment.growth < max_growth))
    return SolutionState::make_unbounded(to);
  const StepErrorBounds bounds(segment);
  const Real log_wronskian = log_wronskian_ratio(LowPrecisionEquation(equation),
                                                 SingleLimbBall(start.x), SingleLimbBall(to));
  const Magnitude wronskian_bound(exp(log_wronskian.upper()));

  // The terms may grow, and the solution may decay, by a fraction of the Gronwall bound.
  const Precision growth_bits = std::lround(segment.growth / std::numbers::ln2);
  const Precision target_bits = bits + growth_bits * 3 / 2;
  const Precision precision = target_bits + growth_bits / 2 + 8;
  return dispatch_default_ball(precision, [&]<class Ball>(std::type_identity<Ball>) {
    return take_step_in<Ball>(equation, start, to, bounds, wronskian_bound, target_bits,
                              get_working_precision<Ball>(precision));
  });
}

}  // namespace kerrball::ode
