#include "kerrball/scattering/radial_solutions.hpp"

#include <algorithm>
#include <utility>

#include "kerrball/ball/apply.hpp"
#include "kerrball/kerr/horizons.hpp"
#include "kerrball/radial/ode/solutions.hpp"

namespace kerrball::scattering {
namespace {

using EquationFactory = ode::Equation (*)(const Sector&, const Complex&, const Complex&, Precision);

/// Guard bits for the cancellation in the closed-form factors.
constexpr Precision formula_guard_bits = 64;

ode::Equation make_planning_equation(EquationFactory equation, const Sector& sector,
                                     const Parameters& parameters) {
  const Precision precision = std::max(parameters.omega.precision(), 2 * error_precision);
  return equation(sector, parameters.omega.midpoint(), parameters.separation.midpoint(), precision)
      .at(error_precision);
}

/// Long steps are faster, but their bounds amplify the radii of omega and A.
ode::RouteTarget make_route_target(const ode::MatchingPath& matching_path,
                                   const Parameters& parameters, Precision bits) {
  const auto accuracy_bits =
      static_cast<double>(std::min(acb_rel_one_accuracy_bits(parameters.omega.raw()),
                                   acb_rel_one_accuracy_bits(parameters.separation.raw())));
  const double growth = std::clamp(accuracy_bits / 8, 5.0, 14 + static_cast<double>(bits) / 40);
  return {.matching_path = matching_path,
          .bits = bits,
          .max_growth = growth,
          .is_value_required = true};
}

bool is_imaginary(const Complex& omega) { return arb_is_zero(omega.real().raw()) != 0; }

/// For planning: moves an imaginary omega slightly towards `side`.
Parameters shift_off_axis(const Parameters& parameters, CutSide side) {
  if (!is_imaginary(parameters.omega)) return parameters;
  return {parameters.omega + to_sign(side) * ldexp(abs(parameters.omega), -30),
          parameters.separation};
}

/// `route_sign` is the sign of Im x on the route, if omega lies on the cut of the solution.
ode::SolutionState solve_from_infinity(EquationFactory equation, int power, const Sector& sector,
                                       const Parameters& parameters, const ode::RouteTarget& target,
                                       CutSide side, int route_sign) {
  const ode::Route route = ode::plan_infinity_route(
      make_planning_equation(equation, sector, shift_off_axis(parameters, side)), power, target);
  const ode::Equation exact =
      equation(sector, parameters.omega, parameters.separation, route.precision());
  if (!is_imaginary(parameters.omega)) return ode::solve_outgoing(exact, power, route);
  // The series bound requires that the solution decays on the ray. In Re x > 0 this is true only of
  // the solution that is analytic at this omega. On the cut, the half-plane selects the limit.
  const bool is_on_cut = !is_certainly_negative(exact.p2.real());
  const auto is_in_region = [&](const Complex& x) {
    if (is_on_cut && acb_is_real(x.raw()) == 0) return is_certainly_positive(route_sign * x.imag());
    return is_certainly_positive(x.real());
  };
  const Complex start = ode::to_vertex(route.start);
  if (!is_in_region(start)) return ode::SolutionState::make_unbounded(start);
  return ode::propagate_along_path(
      exact, ode::evaluate_infinity_series(exact, power, start, route.term_bits), route.steps,
      is_in_region);
}

}  // namespace

Complex compute_horizon_phase(const Sector& sector, Precision precision) {
  if (sector.m == 0) return {1, precision};
  const Real angle =
      log(horizon_half_gap(sector.a, precision)) / outer_horizon(sector.a, precision) +
      power_of_two(-1);
  return exp(times_i(sector.m * sector.a.ball(precision) * angle));
}

// r* - x = r_+ + 2 log((x + d) / 2) - 2 r_+ zeta, which has a limit at d = 0.
Complex compute_nonoscillatory_weight(const Sector& sector, const Complex& omega, const Real& x) {
  const Real d = horizon_gap(sector.a, x.precision());
  const Real horizon = outer_horizon(sector.a, x.precision());
  const Real zeta = sector.a.is_extremal() ? 1 / x : apply_arb<Real, arb_log1p>(d / x) / d;
  const Real delay = horizon + 2 * log((x + d) / 2) - 2 * horizon * zeta;
  const Complex phase = omega * delay + sector.m * sector.a.ball(x.precision()) * zeta;
  return exp(-2 * times_i(phase)) * pow(x * (x + d), -sector.s);
}

RadialSolutions::RadialSolutions(Sector sector, const Parameters& centre, CutSide side)
    : sector_(std::move(sector)),
      side_(side),
      up_path_(ode::choose_matching_path(make_planning_equation(
          ode::make_outgoing_equation, sector_, shift_off_axis(centre, side)))),
      down_path_(ode::choose_matching_path(make_planning_equation(
          ode::make_ingoing_equation, sector_, shift_off_axis(centre, side)))) {
  if (is_imaginary(centre.omega))
    (is_certainly_positive(centre.omega.imag()) ? up_path_ : down_path_).corners.clear();
  down_path_.match = up_path_.match;
}

RadialSolutions::RadialSolutions(Sector sector, const ode::MatchingPath& path, CutSide side)
    : sector_(std::move(sector)), side_(side), up_path_(path), down_path_(path) {}

Real RadialSolutions::x(Precision bits) const {
  return Real::from_double(up_path_.match, bits + formula_guard_bits);
}

ode::Route RadialSolutions::plan_horizon_route(const Parameters& parameters, Precision bits) const {
  return ode::plan_horizon_route(
      make_planning_equation(ode::make_ingoing_equation, sector_, parameters),
      make_route_target(up_path_, parameters, bits));
}

ode::SolutionState RadialSolutions::solve_in(const Parameters& parameters, Precision bits) const {
  const ode::Route route = plan_horizon_route(parameters, bits);
  return ode::solve_ingoing(ode::make_ingoing_equation(sector_, parameters.omega,
                                                       parameters.separation, route.precision()),
                            route);
}

ode::SolutionState RadialSolutions::solve_up(const Parameters& parameters, Precision bits) const {
  return solve_from_infinity(ode::make_outgoing_equation, 1 + 2 * sector_.s, sector_, parameters,
                             make_route_target(up_path_, parameters, bits), side_, to_sign(side_));
}

// The ingoing equation is the outgoing one for -s and -omega.
ode::SolutionState RadialSolutions::solve_down(const Parameters& parameters, Precision bits) const {
  return solve_from_infinity(ode::make_ingoing_equation, 1 - 2 * sector_.s, sector_, parameters,
                             make_route_target(down_path_, parameters, bits), side_,
                             -to_sign(side_));
}

Complex RadialSolutions::wronskian_in_up(const Parameters& parameters, const ode::SolutionState& in,
                                         const ode::SolutionState& up, Precision bits) const {
  if (!in.x.contains(x(bits))) return make_indeterminate();
  return ode::scaled_wronskian(
      ode::make_outgoing_equation(sector_, parameters.omega, parameters.separation,
                                  bits + formula_guard_bits),
      in, up);
}

// Both have the factor Delta^-s / E, whose derivative cancels.
Complex RadialSolutions::wronskian_down_in(const Complex& omega, const ode::SolutionState& down,
                                           const ode::SolutionState& in, Precision bits) const {
  const Real point = x(bits);
  if (!down.is_finite() || !in.is_finite() || !down.x.contains(point) || !in.x.contains(point))
    return make_indeterminate();
  const Real delta = point * (point + horizon_gap(sector_.a, point.precision()));
  return delta * compute_weight(omega, bits) *
         (down.value * in.value * (in.log_derivative - down.log_derivative)).ball();
}

Complex RadialSolutions::compute_ratio(const ode::SolutionState& in, const ode::SolutionState& up,
                                       Precision bits) const {
  if (!in.is_finite() || !up.is_finite() || !in.x.contains(x(bits)) || !up.x.contains(x(bits)))
    return make_indeterminate();
  return (in.value / up.value).ball();
}

Complex RadialSolutions::compute_weight(const Complex& omega, Precision bits) const {
  const Real point = x(bits);
  return compute_nonoscillatory_weight(sector_, omega, point) * exp(-2 * times_i(omega * point));
}

}  // namespace kerrball::scattering
