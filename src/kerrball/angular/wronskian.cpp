#include "kerrball/angular/wronskian.hpp"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "kerrball/analytic/moduli.hpp"
#include "kerrball/ball/fast_ball.hpp"
#include "kerrball/kerr/labels.hpp"

namespace kerrball {
namespace {

constexpr long max_angular_terms = 1000000;
constexpr Precision angular_guard_bits = 16;

const Complex& to_complex(const Complex& z) { return z; }
Complex to_complex(const auto& z) { return z.ball(); }

/// Leaver's recurrence for S = exp(cx) (1 + x)^k1 (1 - x)^k2 times the sum of a[n] (1 + x)^n:
///   2 (n + 1)(n + offset) a[n+1] = (n^2 + beta1 n + beta0) a[n] + (gamma1 n + gamma0) a[n-1].
template <class Number>
struct PoleSeries {
  PoleSeries(int s, int m, const Number& c, const Number& separation)
      : offset(std::abs(m - s) + 1),
        k(lowest_l(s, m)),
        beta0(k * (k + 1) - s * (s + 1) - c * (c + 2 * (offset + s)) - separation),
        beta1(2 * k + 1 - c * 4),
        gamma0(c * (2 * (k + s))),
        gamma1(c * 2) {}

  /// The same series in z = -(1 + x) / 2.
  FrobeniusSeries to_frobenius_series() const {
    return {offset, DoubleDisc(beta0), DoubleDisc(beta1), DoubleDisc(gamma0) * -2,
            DoubleDisc(gamma1) * -2};
  }

  int offset, k;
  Number beta0, beta1, gamma0, gamma1;
};

/// The sums of a[n] and of n a[n]: a series and its derivative at x = 0.
struct EquatorSums {
  Complex value, derivative;
};

/// To avoid divisions, all values are multiplied by `scale`, the product of the leading factors.
template <class Ball>
EquatorSums sum_at_equator(const PoleSeries<Complex>& series, Precision bits, Precision precision) {
  const FrobeniusSeries frobenius = series.to_frobenius_series();
  const Ball one(1, precision), beta1(series.beta1), gamma1(series.gamma1);
  Ball beta(series.beta0), gamma(series.gamma0);
  Ball previous(0, precision), term = one, value = one, derivative = previous, scale = one;
  long largest = 0;
  for (long n = 0; term.is_finite() && n < max_angular_terms; ++n) {
    if (n % 4 == 3) {
      const Magnitude last = (bound_abs(term) + bound_abs(previous)) / bound_abs_below(scale);
      largest = std::max(largest, last.exponent());
      if (last.exponent() < largest - bits && is_in_tail(frobenius, 0.5, static_cast<double>(n))) {
        const Real tail = 4 * last.to_real();
        return {to_complex(value / scale).inflated(tail),
                to_complex(derivative / scale).inflated(tail * (n + 5))};
      }
    }
    const long lead = 2 * (n + 1) * (n + series.offset);
    Ball next = dot<Ball>({{beta, term}, {gamma, previous}}, precision);
    value = dot<Ball>({{value, lead}, {next, 1}}, precision);
    derivative = dot<Ball>({{derivative, lead}, {next, n + 1}}, precision);
    previous = std::exchange(term, std::move(next)) * lead;
    scale = scale * lead;
    beta = dot<Ball>({{beta, 1}, {beta1, 1}, {one, 2 * n + 1}}, precision);
    gamma = gamma + gamma1;
  }
  return {make_indeterminate(), make_indeterminate()};
}

EquatorSums sum_at_equator(const PoleSeries<Complex>& series, Precision bits) {
  const Precision precision = bits + angular_guard_bits;
  return dispatch_fast_ball<Complex, 2, 3, 4>(precision, [&]<class Ball>(std::type_identity<Ball>) {
    return sum_at_equator<Ball>(series, bits, precision);
  });
}

}  // namespace

// The substitution x -> -x maps (s, A) to (-s, A + 2s).
Complex angular_wronskian(int s, int m, const Complex& c, const Complex& separation,
                          Precision bits) {
  const Precision precision = bits + 2 * angular_guard_bits;
  const Complex spheroidicity = c.at(precision), eigenvalue = separation.at(precision);
  const auto [u, du] = sum_at_equator({s, m, spheroidicity, eigenvalue}, bits);
  const auto [v, dv] = sum_at_equator({-s, m, spheroidicity, eigenvalue + 2 * s}, bits);
  return du * v + u * dv + 2 * spheroidicity * u * v;
}

Real bound_angular_wronskian(int s, int m, std::span<const ParameterBox> boxes) {
  Real bound(0, error_precision);
  for (const auto& [a, omega, separation] : boxes) {
    const DoubleDisc c = a * omega;
    const Moduli u = bound_series(PoleSeries(s, m, c, separation).to_frobenius_series(), 0.5);
    const Moduli v =
        bound_series(PoleSeries(-s, m, c, separation + 2 * s).to_frobenius_series(), 0.5);
    bound = upper_abs(max(bound, bound_bilinear_form(u, v, 2 * c.abs_upper(), 0.5)));
  }
  return bound;
}

}  // namespace kerrball
