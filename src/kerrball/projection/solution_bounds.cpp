#include "kerrball/projection/solution_bounds.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "kerrball/radial/ode/series.hpp"

namespace kerrball::projection {

// Along a radius, |y''| <= b |y'| + c |y|. If k^2 >= b k + c and k does not decrease, then
// max(|y|, |y'| / k) grows no faster than exp(int k).
Magnitude bound_solution_on_disc(const ode::Equation& equation, const ode::SolutionState& state,
                                 const Magnitude& radius) {
  constexpr long ring_count_bits = 3;
  const ode::Equation e = equation.at(error_precision);
  const Magnitude width = ldexp(radius, -ring_count_bits);
  const Magnitude horizon_distance = bound_abs_below(state.x);
  const Magnitude inner_distance = bound_abs_below(state.x + e.d);
  const Magnitude p0 = bound_abs(e.p0), p2 = bound_abs(e.p2), residue = bound_abs(e.residue());
  const Magnitude q = bound_abs(e.q(state.x)), q1 = bound_abs(e.q1);
  Magnitude distance, rate, exponent, initial(1);
  for (int ring = 0; ring < 1 << ring_count_bits; ++ring) {
    distance += width;
    const Magnitude near = subtract_lower(horizon_distance, distance);
    const Magnitude far = subtract_lower(inner_distance, distance);
    if (near.is_zero() || far.is_zero()) return Magnitude::infinity();
    const Magnitude half_b = ldexp(p2 + (residue + p0 / near) / far, -1);
    rate.update_max(half_b + sqrt(half_b * half_b + (q + q1 * distance) / near / far));
    if (ring == 0) initial.update_max(bound_abs(state.log_derivative) / rate);
    exponent += rate * width;
  }
  return bound_abs(state.value) * initial * exp(exponent);
}

// The remainder lemma with a majorant of the series. Each constant of the lemma is monotonic in |x|
// and in the angle.
Magnitude bound_solution_at_infinity(const ode::Equation& outgoing, int power, const Complex& start,
                                     const Complex& direction) {
  constexpr double max_terms = 100000;
  const ode::Equation e = outgoing.at(error_precision);
  const ode::HalfLine line = ode::make_infinity_half_line(e, power, start, direction);
  const Real min_terms = line.min_term_count();
  if (!min_terms.is_finite() || min_terms.approx() > max_terms) return Magnitude::infinity();
  const long terms = std::lround(1.2 * min_terms.approx()) + 3;
  const Recurrence recurrence = ode::make_infinity_recurrence(e, power);
  const auto bound_coefficient = [](const Quadratic& q, long n) {
    return bound_abs(evaluate_quadratic(q, n, error_precision));
  };
  const Magnitude z = Magnitude(1) / bound_abs_below(start);
  Magnitude previous, term(1), sum(1);
  const auto bound_numerator = [&](long n) {
    return bound_coefficient(recurrence.beta, n) * term +
           bound_coefficient(recurrence.gamma, n) * previous;
  };
  for (long n = 0; n < terms; ++n) {
    previous = std::exchange(term, bound_numerator(n) / Magnitude(n + 1));
    sum += term * pow(z, n + 1);
  }
  const ode::PartialSum residuals{
      {},
      {},
      bound_numerator(terms).to_real(),
      (bound_coefficient(recurrence.gamma, terms + 1) * term).to_real()};
  const Real remainder = line.bound_remainder(residuals, {1, error_precision}, terms).value;
  return sum + bound_abs(remainder * e.p2 / (1 - upper_abs(e.d) * line.max_weight));
}

}  // namespace kerrball::projection
