#include "kerrball/scattering/real_axis.hpp"

#include <algorithm>
#include <utility>

#include "kerrball/ball/apply.hpp"
#include "kerrball/kerr/horizons.hpp"
#include "kerrball/scattering/approx_axis_route.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball::scattering {
namespace {

/// Both solutions are single-valued in Re x > 0.
std::vector<ode::SolutionState> propagate_through(const ode::Equation& equation,
                                                  const ode::SolutionState& start,
                                                  std::span<const Real> points, Precision bits) {
  const auto is_outside = [](const Complex& x) { return is_certainly_positive(x.real()); };
  if (points.empty() || !start.is_finite() || !is_outside(start.x))
    return std::vector(points.size(), ode::SolutionState::make_unbounded(start.x));
  MarkedPath path = plan_path_through(equation, start.x.approx().real(), points, bits);
  for (std::size_t i = 0; i < points.size(); ++i)
    path.steps.at(path.indices.at(i)).exact = Complex(points[i]);
  return ode::propagate_to_vertices(equation, start, path.steps, is_outside, path.indices);
}

/// For increasing points on either side of `start`.
std::vector<ode::SolutionState> propagate_both_ways(const ode::Equation& equation,
                                                    const ode::SolutionState& start,
                                                    std::span<const Real> points, Precision bits) {
  const double entry = start.x.approx().real();
  const auto first_outer =
      std::find_if(points.begin(), points.end(), [&](const Real& x) { return x.approx() > entry; });
  const std::vector<Real> inner_points(std::make_reverse_iterator(first_outer), points.rend());
  std::vector<ode::SolutionState> states = propagate_through(equation, start, inner_points, bits);
  std::reverse(states.begin(), states.end());
  for (ode::SolutionState& state :
       propagate_through(equation, start, {first_outer, points.end()}, bits))
    states.push_back(std::move(state));
  return states;
}

/// The solution whose half-line lies in the half-plane where route_sign Im x >= 0.
ode::SolutionState evaluate_asymptotic_series(const ode::Equation& equation, int power,
                                              const Real& x, const AsymptoticSeries& series,
                                              int route_sign) {
  if (route_sign == 0 || route_sign * series.direction.imag() < 0 || !is_certainly_positive(x))
    return ode::SolutionState::make_unbounded(x);
  return ode::evaluate_infinity_series(equation, power, x, series.term_bits,
                                       ode::to_vertex(series.direction));
}

int select_route_half_plane(const Complex& omega, CutSide side) {
  if (is_certainly_positive(omega.real())) return 1;
  if (is_certainly_negative(omega.real())) return -1;
  if (arb_is_zero(omega.real().raw()) == 0) return 0;
  return is_certainly_positive(omega.imag()) ? 1 : to_sign(side);
}

}  // namespace

struct RealAxisSolutions::FarZone {
  double start;
  AsymptoticSeries up, down;
};

RealAxisSolutions::RealAxisSolutions(const Sector& sector, const Parameters& parameters,
                                     CutSide side, std::vector<Real> points, Precision bits)
    : sector_(sector),
      parameters_(parameters),
      side_(side),
      route_sign_(select_route_half_plane(parameters.omega, side)),
      points_(std::move(points)),
      bits_(bits),
      ingoing_(
          ode::make_ingoing_equation(sector, parameters.omega, parameters.separation, bits + 200)),
      outgoing_(
          ode::make_outgoing_equation(sector, parameters.omega, parameters.separation, bits + 200)),
      horizon_(outer_horizon(sector.a, get_parameter_precision(bits))),
      spin_term_(sector.m * sector.a.exact(), get_parameter_precision(bits)) {
  factors_.reserve(points_.size());
  for (const Real& x : points_) {
    check_interrupt();
    factors_.push_back(compute_factors(x));
  }
}

// E = exp(i omega r* + i a m zeta), and E'/E = i K / Delta = i omega + i (2 r omega - a m) / Delta.
RealAxisSolutions::Factors RealAxisSolutions::compute_factors(const Real& x) const {
  const Complex& omega = parameters_.omega;
  const Real d = outgoing_.d.at(horizon_.precision());
  const Real r = horizon_ + x, inner = x + d, delta = x * inner;
  const Real zeta = sector_.a.is_extremal() ? 1 / x : apply_arb<Real, arb_log1p>(d / x) / d;
  const Real tortoise = r + ldexp(log(ldexp(inner, -1)) - horizon_ * zeta, 1);
  Complex outgoing = exp(times_i(omega * tortoise + spin_term_ * zeta));
  Complex ingoing = pow(delta, -sector_.s) / outgoing;
  Complex rate = times_i(omega + (omega * ldexp(r, 1) - spin_term_) / delta);
  Complex ingoing_rate = -sector_.s * (x + inner) / delta - rate;
  return {std::move(outgoing), std::move(ingoing), std::move(rate), std::move(ingoing_rate)};
}

AxisValue RealAxisSolutions::Factors::apply_outgoing(const ode::SolutionState& y) const {
  if (!y.is_finite()) return {make_indeterminate(), make_indeterminate()};
  return {outgoing * y.value.ball(), outgoing_rate + y.log_derivative.ball()};
}

AxisValue RealAxisSolutions::Factors::apply_ingoing(const ode::SolutionState& y) const {
  if (!y.is_finite()) return {make_indeterminate(), make_indeterminate()};
  return {ingoing * y.value.ball(), ingoing_rate + y.log_derivative.ball()};
}

std::optional<RealAxisSolutions::FarZone> RealAxisSolutions::find_far_zone() const {
  double x = approx_far_zone_start(outgoing_, bits_);
  while (x < points_.back().approx()) {
    auto up = plan_asymptotic_series(outgoing_, 1 + 2 * sector_.s, x, route_sign_, bits_);
    auto down = plan_asymptotic_series(ingoing_, 1 - 2 * sector_.s, x, -route_sign_, bits_);
    if (up && down) return FarZone{x, std::move(*up), std::move(*down)};
    x *= 2;
  }
  return std::nullopt;
}

std::size_t RealAxisSolutions::count_near_points(const std::optional<FarZone>& zone) const {
  return std::count_if(points_.begin(), points_.end(),
                       [&](const Real& x) { return !zone || x.approx() < zone->start; });
}

std::vector<ode::SolutionState> RealAxisSolutions::propagate_in(
    std::span<const Real> points) const {
  const RadialSolutions entry(sector_, choose_ingoing_entry(ingoing_, points), side_);
  return propagate_both_ways(ingoing_, entry.solve_in(parameters_, bits_), points, bits_);
}

std::vector<ode::SolutionState> RealAxisSolutions::propagate_up(
    std::span<const Real> points) const {
  if (points.empty()) return {};
  const ode::MatchingPath entry = choose_outgoing_entry(outgoing_, points);
  const int power = 1 + 2 * sector_.s;
  const auto series = plan_asymptotic_series(outgoing_, power, entry.match, route_sign_, bits_);
  const ode::SolutionState start =
      series ? evaluate_asymptotic_series(outgoing_, power,
                                          Real::from_double(entry.match, error_precision), *series,
                                          route_sign_)
             : RadialSolutions(sector_, entry, side_).solve_up(parameters_, bits_);
  return propagate_both_ways(outgoing_, start, points, bits_);
}

std::vector<AxisValue> RealAxisSolutions::evaluate_up() const {
  const std::optional<FarZone> zone = find_far_zone();
  std::vector<AxisValue> values;
  values.reserve(points_.size());
  for (const ode::SolutionState& y :
       propagate_up(std::span(points_).first(count_near_points(zone))))
    values.push_back(factors_[values.size()].apply_outgoing(y));
  for (std::size_t i = values.size(); i < points_.size(); ++i) {
    check_interrupt();
    values.push_back(factors_[i].apply_outgoing(evaluate_asymptotic_series(
        outgoing_, 1 + 2 * sector_.s, points_[i], zone.value().up, route_sign_)));
  }
  return values;
}

// In the far zone R_in = alpha R_down + beta R_up, with the coefficients determined at its start.
std::vector<AxisValue> RealAxisSolutions::evaluate_in(const Complex& scale) const {
  const std::optional<FarZone> zone = find_far_zone();
  const std::size_t near_count = count_near_points(zone);
  std::vector<Real> targets(points_.begin(), points_.begin() + static_cast<long>(near_count));
  if (zone) targets.push_back(Real::from_double(zone->start * 1.0625, horizon_.precision()));
  const std::vector<ode::SolutionState> states = propagate_in(targets);
  std::vector<AxisValue> values;
  values.reserve(points_.size());
  for (std::size_t i = 0; i < near_count; ++i)
    values.push_back(factors_[i].apply_ingoing(states[i]));

  if (zone) {
    const auto evaluate_basis = [&](const Real& x, const Factors& factors) {
      return std::pair(factors.apply_ingoing(evaluate_asymptotic_series(
                           ingoing_, 1 - 2 * sector_.s, x, zone->down, -route_sign_)),
                       factors.apply_outgoing(evaluate_asymptotic_series(
                           outgoing_, 1 + 2 * sector_.s, x, zone->up, route_sign_)));
    };
    const Factors anchor = compute_factors(targets.back());
    const AxisValue in = anchor.apply_ingoing(states.back());
    const auto [down, up] = evaluate_basis(targets.back(), anchor);
    const Complex common = in.value / (up.log_derivative - down.log_derivative);
    const Complex alpha = common * (up.log_derivative - in.log_derivative) / down.value;
    const Complex beta = common * (in.log_derivative - down.log_derivative) / up.value;
    for (std::size_t i = near_count; i < points_.size(); ++i) {
      check_interrupt();
      const auto [far_down, far_up] = evaluate_basis(points_[i], factors_[i]);
      const Complex incoming = alpha * far_down.value, outgoing = beta * far_up.value;
      values.push_back({incoming + outgoing,
                        (incoming * far_down.log_derivative + outgoing * far_up.log_derivative) /
                            (incoming + outgoing)});
    }
  }
  for (AxisValue& value : values) value.value *= scale;
  return values;
}

}  // namespace kerrball::scattering
