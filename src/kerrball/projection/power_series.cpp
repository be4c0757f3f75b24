#include "kerrball/projection/power_series.hpp"

#include <algorithm>

#include "kerrball/radial/ode/series.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball::projection {
namespace {

constexpr long max_series_terms = 100000;

/// If each coefficient is at most `ratio` times the largest of the `order` preceding ones, and the
/// last `order` computed ones are at most `last`, then this bounds the sum of those that follow.
Magnitude bound_geometric_tail(const Magnitude& last, const Magnitude& ratio, unsigned long order) {
  return last * Magnitude(order) * ratio / subtract_lower(Magnitude(1), ratio);
}

bool is_contraction(const Magnitude& ratio) { return ratio < Magnitude::from_double(0.9375); }

template <class Ball>
PowerSeries to_power_series(const std::vector<Ball>& terms, const Magnitude& tail) {
  PowerSeries series{{}, tail};
  series.coefficients.reserve(terms.size());
  for (const Ball& term : terms) series.coefficients.push_back(term.ball());
  return series;
}

// In t the equation is (1 + a1 t + a2 t^2) y'' + (b0 + b1 t + b2 t^2) y' + (c0 + c1 t) y = 0.
template <class Ball>
PowerSeries expand_regular_solution_in(const ode::Equation& e, const Complex& x,
                                       const Complex& log_derivative, const Real& scale,
                                       Precision precision) {
  const Complex first = scale / e.delta(x), second = first * scale, third = second * scale;
  const Ball a1(first * (2 * x + e.d)), a2(second), b0(first * e.p(x)),
      b1(second * (e.p1 + 2 * x * e.p2)), b2(third * e.p2), c0(second * e.q(x)), c1(third * e.q1);
  const Magnitude a_sum = bound_abs(a1) + bound_abs(a2), c_sum = bound_abs(c0) + bound_abs(c1),
                  b_sum = bound_abs(b0) + bound_abs(b1) + bound_abs(b2);
  std::vector<Ball> terms{Ball(1, precision), Ball(log_derivative * scale)};
  const Magnitude target = ldexp(Magnitude(1), -precision) + bound_radius(terms[1]);
  const Ball zero;
  for (long n = 0; n < max_series_terms && terms.back().is_finite(); ++n) {
    if (n % 64 == 63) check_interrupt();
    const Ball high = linear_combination(a1, n * (n + 1), b0, n + 1, precision);
    const Ball middle = linear_combination(a2, n * (n - 1), b1, n, c0, 1, precision);
    const Ball low = linear_combination(b2, n - 1, c1, 1, precision);
    terms.push_back(sum_of_products(high, terms[n + 1], middle, terms[n], low,
                                    n > 0 ? terms[n - 1] : zero, precision) /
                    Ball(-(n + 1) * (n + 2), precision));
    if (!(bound_abs(terms.back()) < target)) continue;
    const Magnitude count(n + 1), ratio = a_sum + (b_sum + c_sum / count) / count;
    const Magnitude last =
        std::max({bound_abs(terms[n]), bound_abs(terms[n + 1]), bound_abs(terms[n + 2])});
    if (last < target && is_contraction(ratio))
      return to_power_series(terms, bound_geometric_tail(last, ratio, 3));
    if (!is_contraction(a_sum)) break;
  }
  return {{}, Magnitude::infinity()};
}

template <class Ball>
PowerSeries expand_horizon_solution_in(const ode::Equation& e, const Real& radius,
                                       Precision precision) {
  const Recurrence recurrence = ode::make_horizon_recurrence(e);
  const auto alpha = enclose_quadratic<Ball>(recurrence.alpha);
  const auto beta =
      enclose_quadratic<Ball>(scale_quadratic(recurrence.beta, Complex(-radius), e.d.precision()));
  const auto gamma = enclose_quadratic<Ball>(
      scale_quadratic(recurrence.gamma, Complex(-sqr(radius)), e.d.precision()));
  const Magnitude deficit(min(e.p0.real(), Real(0, 2)));
  std::vector<Ball> terms{Ball(1, precision)};
  const Ball zero;
  for (long n = 0; n < max_series_terms && terms.back().is_finite(); ++n) {
    if (n % 64 == 63) check_interrupt();
    terms.push_back(sum_of_products(evaluate_quadratic(beta, n, precision), terms[n],
                                    evaluate_quadratic(gamma, n, precision),
                                    n > 0 ? terms[n - 1] : zero, precision) /
                    evaluate_quadratic(alpha, n, precision));
    const Magnitude last = std::max(bound_abs(terms[n]), bound_abs(terms[n + 1]));
    if (last.exponent() - 2 * n > -precision) continue;
    // For k >= count, |alpha_k| = (k + 1) |d k + p0| >= k^2 (d - deficit / count).
    const Magnitude count(n + 1);
    Magnitude numerator;
    for (int k = 0; k < 3; ++k)
      numerator = numerator / count + bound_abs(beta[k]) + bound_abs(gamma[k]);
    const Magnitude ratio = numerator / subtract_lower(bound_abs_below(e.d), deficit / count);
    if (is_contraction(ratio)) return to_power_series(terms, bound_geometric_tail(last, ratio, 2));
  }
  return {{}, Magnitude::infinity()};
}

}  // namespace

Magnitude PowerSeries::bound_modulus() const {
  Magnitude sum = tail;
  for (const Complex& coefficient : coefficients) sum += bound_abs(coefficient);
  return sum;
}

std::vector<Complex> PowerSeries::evaluate(const std::vector<Complex>& points,
                                           Precision precision) const {
  return dispatch_disc(precision, [&]<class Ball>(std::type_identity<Ball>) {
    const std::vector<Ball> terms(coefficients.rbegin(), coefficients.rend());
    const Ball one(1, precision);
    std::vector<Complex> values;
    values.reserve(points.size());
    for (const Complex& point : points) {
      check_interrupt();
      const Magnitude modulus = bound_abs(point);
      if (!tail.is_finite() || (!tail.is_zero() && Magnitude(1) < modulus)) {
        values.push_back(make_indeterminate());
        continue;
      }
      const Ball t(point);
      Ball sum;
      for (const Ball& term : terms) sum = sum_of_products(sum, t, term, one, precision);
      values.push_back(inflated(sum.ball(), tail * pow(modulus, terms.size())));
    }
    return values;
  });
}

PowerSeries expand_regular_solution(const ode::Equation& equation, const Complex& centre,
                                    const Complex& log_derivative, const Real& scale,
                                    Precision precision) {
  return dispatch_disc(precision, [&]<class Ball>(std::type_identity<Ball>) {
    return expand_regular_solution_in<Ball>(equation, centre, log_derivative, scale, precision);
  });
}

PowerSeries expand_horizon_solution(const ode::Equation& equation, const Real& radius,
                                    Precision precision) {
  return dispatch_disc(precision, [&]<class Ball>(std::type_identity<Ball>) {
    return expand_horizon_solution_in<Ball>(equation, radius, precision);
  });
}

}  // namespace kerrball::projection
