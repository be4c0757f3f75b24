#include "kerrball/projection/radial_weight.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "kerrball/ball/apply.hpp"
#include "kerrball/kerr/horizons.hpp"
#include "kerrball/projection/solution_bounds.hpp"
#include "kerrball/radial/ode/solutions.hpp"

namespace kerrball::projection {
namespace {

/// The logarithm of the factor by which one Taylor step may amplify the radii of omega and A.
constexpr double max_step_growth = 8;

/// A lower bound of |z + n| for all integers n.
Magnitude bound_integer_distance(const Complex& z) {
  if (!z.is_finite()) return {};
  const Complex reduced = z - Real(floor(z.real().exact_midpoint()), z.precision());
  const Magnitude nearest = std::min(bound_abs_below(reduced), bound_abs_below(reduced - 1));
  return bound_radius(z) < Magnitude::from_double(0.25) ? nearest : Magnitude();
}

}  // namespace

Complex ClosedForm::evaluate(const Complex& x) const {
  Complex exponent = rate * x + alpha * apply_arb<Complex, acb_log1p>(x / length);
  if (acb_is_zero(beta.raw()) == 0) exponent += beta * apply_arb<Complex, acb_log1p>(gap / x);
  return exp(exponent);
}

Magnitude ClosedForm::bound_algebraic_rate(const Magnitude& horizon_distance,
                                           const Magnitude& inner_distance,
                                           const Magnitude& length_distance) const {
  if (length_distance.is_zero()) return Magnitude::infinity();
  Magnitude bound = bound_abs(alpha) / length_distance;
  if (acb_is_zero(beta.raw()) != 0) return bound;
  return bound + bound_abs(beta) * Magnitude(gap) / horizon_distance / inner_distance;
}

Magnitude ClosedForm::bound_variation(const Complex& centre, const Magnitude& radius) const {
  constexpr long ring_count_bits = 3;
  const Magnitude width = ldexp(radius, -ring_count_bits);
  const Magnitude horizon_distance = bound_abs_below(centre);
  const Magnitude inner_distance = bound_abs_below(centre + gap);
  const Magnitude length_distance = bound_abs_below(centre + length);
  Magnitude distance, exponent = bound_abs(rate) * radius;
  for (int ring = 0; ring < 1 << ring_count_bits; ++ring) {
    distance += width;
    exponent += width * bound_algebraic_rate(subtract_lower(horizon_distance, distance),
                                             subtract_lower(inner_distance, distance),
                                             subtract_lower(length_distance, distance));
  }
  return exp(exponent);
}

// measure' / measure = (p - Delta') / Delta, with the p of the outgoing equation.
RadialWeight::RadialWeight(const KerrEnclosure& mode, Gauge gauge, WeightKind kind,
                           Precision precision)
    : solution_count_(static_cast<int>(kind)),
      power_(2 * mode.sector().s + 1),
      precision_(precision),
      outgoing_(ode::make_outgoing_equation(mode.sector(), mode.omega(), mode.separation(),
                                            precision + 200)),
      ingoing_(ode::make_ingoing_equation(mode.sector(), mode.omega(), mode.separation(),
                                          precision + 64)) {
  const ode::Equation e = outgoing_.at(precision);
  const Complex zero(0, precision);
  const Real length = gauge == Gauge::radial ? outer_horizon(mode.sector().a, precision) : e.d;
  measure_ = {e.p2, e.residue() - 2, 1 - e.p0 / e.d, e.d, e.d};
  factor_ =
      kind == WeightKind::shift ? measure_ : ClosedForm{e.p2, 2 * e.p2 - 1, zero, length, e.d};
  inverse_part_ = {-e.p2, -(measure_.alpha + measure_.beta), zero, e.d, e.d};
}

std::complex<double> RadialWeight::approx_next_vertex(std::complex<double> from,
                                                      std::complex<double> direction) const {
  const double d = outgoing_.d.approx(), length = factor_.length.approx();
  const double p0 = std::abs(outgoing_.p0.approx()), p2 = std::abs(outgoing_.p2.approx());
  const double residue = std::abs(outgoing_.residue().approx());
  const double max_growth = std::max(8.0, static_cast<double>(precision_) / 14);
  double half = 0.42 * std::abs(from);
  while (true) {
    const std::complex<double> x = from + half * direction;
    const double near = std::abs(x), far = std::abs(x + d);
    const double q = std::abs(outgoing_.q0.approx() + x * outgoing_.q1.approx());
    const double rate = p2 + (residue + p0 / near) / far + std::sqrt(q / (near * far));
    if (!(half > 0.3 * std::min({near, far, std::abs(x + length)}) || half * rate > max_growth))
      return from + 2 * half * direction;
    half *= 0.9;
  }
}

Magnitude RadialWeight::approx_weight(std::complex<double> x) const {
  const Real modulus = Real::from_double(std::abs(x) + 1, error_precision);
  return bound_abs(factor_.evaluate(to_point(x)) * pow(modulus, -power_ * solution_count_));
}

ode::SolutionState RadialWeight::solve_from_infinity(std::complex<double> x) const {
  ode::Route route = ode::plan_infinity_route(outgoing_.at(error_precision), power_,
                                              {.matching_path = {{}, 1},
                                               .bits = precision_,
                                               .max_growth = max_step_growth,
                                               .is_value_required = true});
  route.start *= std::max(1.0, 1.01 * std::abs(x) / std::abs(route.start));
  route.steps = ode::approx_path(outgoing_, route.start, {x}, precision_, max_step_growth);
  return ode::solve_outgoing(outgoing_, power_, route);
}

ode::SolutionState RadialWeight::propagate(const ode::SolutionState& start,
                                           std::complex<double> to) const {
  if (!start.is_finite()) return ode::SolutionState::make_unbounded(to_point(to));
  const Real side = outgoing_.p2.imag();  // 2 Re omega
  const ode::Path path =
      ode::approx_path(outgoing_, start.x.approx(), {to}, precision_, max_step_growth);
  ode::SolutionState state =
      ode::propagate_along_path(outgoing_, start, path, [&](const Complex& x) {
        return is_certainly_positive(side * x.imag()) ||
               (acb_is_real(x.raw()) != 0 && is_certainly_positive(x.real()));
      });
  if (to_point(to).contains(state.x)) return state;
  return ode::SolutionState::make_unbounded(to_point(to));
}

Segment RadialWeight::make_segment(std::complex<double> from, std::complex<double> to,
                                   const ode::SolutionState& near) const {
  const Complex centre = to_point((from + to) / 2.0);
  ode::SolutionState state = propagate(near, (from + to) / 2.0);
  const Magnitude half = ldexp(bound_abs(to_point(to) - to_point(from)), -1);
  const Magnitude radius =
      ldexp(half, 1) + bound_abs(ldexp(to_point(from) + to_point(to), -1) - centre);
  const Magnitude size = half * bound_abs(factor_.evaluate(centre));
  Magnitude bound = size * factor_.bound_variation(centre, radius) *
                    pow(bound_solution_on_disc(outgoing_, state, radius), solution_count_);
  if (!state.is_finite()) bound = Magnitude::infinity();
  const Magnitude approx_size = size * pow(bound_abs(state.value), solution_count_);
  return {from, to, std::move(state), inflated(SingleLimbBall(centre), radius), bound, approx_size};
}

QuadratureRule RadialWeight::make_rule(const Segment& segment, long bits) const {
  const Complex from = to_point(segment.from), to = to_point(segment.to);
  QuadratureRule rule =
      make_gauss_rule(ldexp(from + to, -1), ldexp(to - from, -1), segment.weight_bound, bits);
  if (rule.points.empty()) return rule;
  const Complex centre = segment.state.x.at(precision_);
  const Real scale = Real::from_double(0.5001 * std::abs(segment.to - segment.from), precision_);
  std::vector<Complex> arguments;
  arguments.reserve(rule.points.size());
  for (const Complex& point : rule.points) arguments.push_back((point - centre) / scale);
  // A segment that contributes little needs few bits.
  const Precision precision = std::min(precision_, bits + 24);
  const std::vector<Complex> values =
      expand_regular_solution(outgoing_.at(precision_), centre, segment.state.log_derivative.ball(),
                              scale, precision)
          .evaluate(arguments, precision);
  const Complex value = segment.state.value.ball();
  for (std::size_t i = 0; i < values.size(); ++i)
    rule.weights[i] *= factor_.evaluate(rule.points[i]) * pow(value * values[i], solution_count_);
  return rule;
}

Complex RadialWeight::evaluate_horizon_factor(const Complex& x) const {
  return solution_count_ == 2 ? inverse_part_.evaluate(x)
                              : inverse_part_.evaluate(x) * factor_.evaluate(x);
}

// At a mode, y_in = C measure z for a constant C, and 1 / measure is a multiple of t^beta
// inverse_part. The amplitude's weight is F z / C.
HorizonWeight RadialWeight::expand_at_horizon(double radius, const ode::SolutionState& near) const {
  const Complex x = to_point(radius / 4), zero(0, precision_);
  const Real disc_radius = Real::from_double(radius, precision_);
  const Complex z = propagate(near, radius / 4).value.ball();
  PowerSeries series = expand_horizon_solution(ingoing_, disc_radius, precision_);
  const Complex y = series.evaluate({to_point(0.25)}, precision_)[0];
  const Complex factor =
      x * factor_.evaluate(x) * pow(z / y, solution_count_) / evaluate_horizon_factor(x);
  Magnitude bound = bound_abs(factor) * pow(series.bound_modulus(), solution_count_) *
                    inverse_part_.bound_variation(zero, Magnitude(disc_radius));
  Complex normalisation(1, precision_);
  if (solution_count_ == 1) {
    bound = bound * factor_.bound_variation(zero, Magnitude(disc_radius));
    normalisation = measure_.evaluate(x) * z / y;
  }
  if (!factor.is_finite() || !series.tail.is_finite()) bound = Magnitude::infinity();
  return {radius, std::move(series), factor, bound, normalisation};
}

// The rule interpolates at the roots of unity, and integrates t^(beta + order + n) exactly.
QuadratureRule RadialWeight::make_rule(const HorizonWeight& horizon, long order, long bits) const {
  const Complex exponent = measure_.beta + (1 + order);
  const Magnitude distance = bound_integer_distance(exponent);
  if (distance.is_zero()) return {.error = Magnitude::infinity()};
  const long count = std::max(4L, (bits - std::min(0L, distance.exponent())) / 2 + 2);
  QuadratureRule rule{.error = ldexp(Magnitude(3) * horizon.bound / distance, -2 * count)};
  PowerSeries moments;
  std::vector<Complex> roots, conjugates, arguments;
  for (long n = 0; n < count; ++n) {
    moments.coefficients.push_back(1 / ((exponent + n) * count));
    roots.push_back(apply_arb<Complex, acb_exp_pi_i>(Complex(2 * n, precision_) / count));
    conjugates.push_back(conj(roots.back()));
    arguments.push_back(ldexp(roots.back(), -2));
  }
  const std::vector<Complex> sums = moments.evaluate(conjugates, precision_);
  const std::vector<Complex> values = horizon.series.evaluate(arguments, precision_);
  for (long j = 0; j < count; ++j) {
    rule.points.push_back(arguments[j] * Real::from_double(horizon.radius, precision_));
    rule.weights.push_back(horizon.factor * sums[j] * roots[(count - order % count) * j % count] *
                           pow(values[j], solution_count_) *
                           evaluate_horizon_factor(rule.points.back()));
  }
  return rule;
}

// On the ray, |start| + t cosine <= |x| <= |start| + t, and the logarithm of the bound of the
// integrand decreases at least at the rate `decay`.
Magnitude RadialWeight::bound_tail(std::complex<double> start, std::complex<double> direction,
                                   const GrowthBound& growth) const {
  const Complex x = Complex::from_double(start, error_precision), zero(0, error_precision);
  const Complex ray = Complex::from_double(direction, error_precision), unit = ray / abs(ray);
  const Real modulus = abs(x), cosine = (x * conj(unit)).real() / modulus;
  const Real order = growth.order - power_ * solution_count_;
  const Magnitude distance = bound_abs_below(x);
  const Magnitude algebraic_rate =
      factor_.bound_algebraic_rate(distance, subtract_lower(distance, Magnitude(factor_.gap)),
                                   subtract_lower(distance, Magnitude(factor_.length)));
  const Real decay = -(factor_.rate * unit).real() - algebraic_rate.to_real() -
                     max(order, zero.real()) / modulus - max(growth.rate, growth.rate * cosine);
  if (!is_certainly_positive(cosine) || !is_certainly_positive(decay)) return Magnitude::infinity();
  const Complex integrand =
      factor_.evaluate(x) * growth.coefficient * exp(order * log(modulus) + growth.rate * modulus);
  return bound_abs(integrand / decay);
}

// The argument of x moves monotonically towards that of the ray, and hence towards that of the
// half-line of the remainder lemma.
Magnitude RadialWeight::bound_tail_solution(std::complex<double> start,
                                            std::complex<double> direction) const {
  const double side = std::copysign(1.0, outgoing_.p2.imag().approx());
  const Complex x = to_point(start), product = conj(x) * to_point(direction);
  const Real turn = product.imag() * Real::from_double(side, 2);
  if (side * start.imag() < 0 || !is_certainly_at_most(Real(0, 2), turn) ||
      !is_certainly_positive(product.real()))
    return Magnitude::infinity();
  const std::complex<double> half_line =
      direction.real() > 0 ? std::complex<double>(0, side) : direction;
  return pow(bound_solution_at_infinity(outgoing_, power_, x, to_point(half_line)),
             solution_count_);
}

}  // namespace kerrball::projection
