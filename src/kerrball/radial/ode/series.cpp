#include "kerrball/radial/ode/series.hpp"

#include <algorithm>

namespace kerrball::ode {
namespace {

HalfLine make_unbounded_half_line() {
  return {make_unbounded(), make_unbounded(), make_unbounded(), make_unbounded()};
}

/// A lower bound of |Delta / x^2| for 1 / |x| <= max_weight.
Real bound_delta_ratio_below(const Equation& e, const Real& max_weight) {
  return 1 - upper_abs(e.d) * max_weight;
}

/// The cosine of half the angle between z and w.
Real half_angle_cosine(const Complex& z, const Complex& w) {
  return sqrt((1 + (z * conj(w)).real() / (abs(z) * abs(w))) / 2);
}

Precision get_max_bits(const TermBits& bits) {
  return bits.empty() ? error_precision : *std::max_element(bits.begin(), bits.end());
}

}  // namespace

Recurrence make_horizon_recurrence(const Equation& e) {
  const Complex zero(0, 2), one(1, 2);
  return {.alpha = {e.p0, e.p0 + e.d, e.d},
          .beta = {e.q0, e.p1 - 1, one},
          .gamma = {e.q1 - e.p2, e.p2, zero}};
}

// With j = n + power: -p2 (n + 1) c[n+1] + (j (j + 1) - p1 j + q0) c[n] + (j - 1)(d j - p0) c[n-1].
// It is divided by p2, so that the divisor of each term is an integer.
Recurrence make_infinity_recurrence(const Equation& e, int power) {
  const Complex zero(0, 2), one(1, 2);
  const Complex u = 1 / e.p2;
  return {.alpha = {-one, -one, zero},
          .beta = {u * (e.q0 + power * (power + 1 - e.p1)), u * (2 * power + 1 - e.p1), u},
          .gamma = {u * (power - 1) * (power * e.d - e.p0), u * ((2 * power - 1) * e.d - e.p0),
                    u * e.d}};
}

Real HalfLine::min_term_count() const { return (drift + sqrt(upper_abs(potential))) / cosine; }

// |F| <= rho X^N X (X + gap). With M = N cosine and E = rho / (M^2 - drift M - potential),
// |e| <= E X^N and |de/dzeta| <= E M X^(N+1).
Remainder HalfLine::bound_remainder(const PartialSum& sum, const Complex& z, long terms) const {
  const Real m = terms * cosine;
  const Real margin = m * (m - drift) - potential;
  if (!is_certainly_positive(m) || !is_certainly_positive(margin))
    return {make_unbounded(), make_unbounded()};
  const Real value = (sum.first_residual + sum.last_residual * max_weight) *
                     pow(max_weight / lower_abs(z), terms) / margin;
  return {value, value * m * max_weight};
}

// Here dzeta = -dx / Delta, gap = d, g = p - Delta', V = Delta q, and |x| <= X = d / (exp(d
// Re zeta) - 1).
HalfLine make_horizon_half_line(const Equation& equation, const Complex& x,
                                const Complex& direction) {
  const Equation e = equation.at(error_precision);
  if (!e.is_nearer_horizon(x)) return make_unbounded_half_line();
  const Complex start = x.at(error_precision);
  const Complex unit = direction.at(error_precision) / abs(direction.at(error_precision));
  const Real max_weight = abs(start) * (abs(start + e.d) + abs(start)) / (2 * start.real() + e.d);
  const Real rate = ((e.p0 - e.d) * unit).real();
  Real drift = upper_abs(e.p1 - 2) + upper_abs(e.p2) * max_weight;
  if (!is_certainly_positive(rate)) drift = max(drift, upper_abs(rate) / e.d);
  if (!drift.is_finite()) return make_unbounded_half_line();
  return {max_weight, unit.real(), drift, upper_abs(e.q0) + upper_abs(e.q1) * max_weight};
}

// Here zeta = x, gap = 0, and the unknown is x^power y. 1 / X is the projection of x on the
// bisector of the start and the direction, so it is at most |x|.
HalfLine make_infinity_half_line(const Equation& equation, int power, const Complex& x,
                                 const std::optional<Complex>& direction) {
  const Equation e = equation.at(error_precision);
  const Complex start = x.at(error_precision);
  const Real cosine = direction ? half_angle_cosine(start, *direction) : Real(1, error_precision);
  const Real max_weight = 1 / (cosine * abs(start));
  const Real ratio = bound_delta_ratio_below(e, max_weight);
  if (!is_certainly_positive(ratio) ||
      !is_certainly_negative((e.p2 * direction.value_or(x)).real()))
    return make_unbounded_half_line();
  return {
      .max_weight = max_weight,
      .cosine = cosine,
      .drift =
          2 * std::abs(power) + (upper_abs(e.residue()) + upper_abs(e.p0) * max_weight) / ratio,
      .potential = std::abs(power * (power + 1)) +
                   (upper_abs(e.q0 - power * e.p1) + upper_abs(power * e.p0) * max_weight) / ratio};
}

SolutionState evaluate_horizon_series(const Equation& equation, const Complex& x,
                                      const Complex& direction, const TermBits& bits) {
  const Complex z = x.at(get_max_bits(bits));
  const PartialSum sum = sum_series(make_horizon_recurrence(equation.at(z.precision())), z, bits);
  const Remainder remainder =
      make_horizon_half_line(equation, x, direction).bound_remainder(sum, z, std::ssize(bits));
  const Disc value(sum.value.centre, sum.value.radius + remainder.value);
  const Disc derivative(
      sum.moment.centre / z,
      sum.moment.radius / lower_abs(z) + remainder.derivative / lower_abs(equation.delta(z)));
  return {x, value, derivative / value};
}

SolutionState evaluate_infinity_series(const Equation& equation, int power, const Complex& x,
                                       const TermBits& bits,
                                       const std::optional<Complex>& direction) {
  const Complex z = 1 / x.at(get_max_bits(bits));
  const PartialSum sum =
      sum_series(make_infinity_recurrence(equation.at(z.precision()), power), z, bits);
  const HalfLine line = make_infinity_half_line(equation, power, x, direction);
  const Remainder remainder = line.bound_remainder(sum, z, std::ssize(bits));
  // Converts the residual of the recurrence to that of the equation divided by Delta.
  const Real scale = upper_abs(equation.p2) / bound_delta_ratio_below(equation, line.max_weight);
  const Disc series(sum.value.centre, sum.value.radius + remainder.value * scale);
  const Disc derivative(-sum.moment.centre * z,
                        sum.moment.radius * upper_abs(z) + remainder.derivative * scale);
  const Disc log_derivative = derivative / series;
  return {x,
          series * Disc(pow(z, power), Real(0, 2)),
          {log_derivative.centre - power * z, log_derivative.radius}};
}

}  // namespace kerrball::ode
