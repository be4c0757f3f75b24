#include "kerrball/radial/ode/solutions.hpp"

namespace kerrball::ode {

SolutionState solve_ingoing(const Equation& ingoing, const Route& route) {
  const SolutionState start = evaluate_horizon_series(ingoing, to_vertex(route.start),
                                                      to_vertex(route.direction), route.term_bits);
  return propagate_along_path(ingoing, start, route.steps,
                              [&](const Complex& x) { return ingoing.is_nearer_horizon(x); });
}

SolutionState solve_outgoing(const Equation& outgoing, int power, const Route& route) {
  const Real side = outgoing.p2.imag();  // 2 Re omega
  const auto is_off_axis = [&](const Complex& x) { return is_certainly_positive(side * x.imag()); };
  const Complex start = to_vertex(route.start);
  if (!is_off_axis(start)) return SolutionState::make_unbounded(start);
  return propagate_along_path(
      outgoing, evaluate_infinity_series(outgoing, power, start, route.term_bits), route.steps,
      [&](const Complex& x) {
        return is_off_axis(x) || (acb_is_real(x.raw()) != 0 && is_certainly_positive(x.real()));
      });
}

Complex scaled_wronskian(const Equation& outgoing, const SolutionState& in,
                         const SolutionState& out) {
  if (!in.is_finite() || !out.is_finite() || !in.x.contains(out.x)) return make_indeterminate();
  // Delta (R_out'/R_out - R_in'/R_in). The factors removed from R give s Delta' + 2 i K.
  const Complex x = in.x.at(outgoing.d.precision());
  const Complex mismatch =
      outgoing.delta(x) * (out.log_derivative.ball() - in.log_derivative.ball()) + outgoing.p(x) -
      (2 * x + outgoing.d);
  return (in.value * out.value).ball() * mismatch;
}

}  // namespace kerrball::ode
