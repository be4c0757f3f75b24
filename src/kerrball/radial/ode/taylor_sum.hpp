// The inner loop: a Taylor polynomial and a bound of its residual. Ball is Complex, a FastBall or a
// LaneBall.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <limits>
#include <utility>

#include "kerrball/analytic/quadratic.hpp"
#include "kerrball/radial/ode/equation.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball::ode {

/// L y = (1 + a1 t + a2 t^2) y'' + (b0 + b1 t + b2 t^2) y' + (c0 + c1 t) y.
template <class Ball>
struct StepOperator {
  Ball a1, a2;
  Ball b0, b1, b2;
  Ball c0, c1;
};

/// The equation in t, where x = from + h t.
template <class Ball>
StepOperator<Ball> make_step_operator(const EquationIn<Ball>& e, const Ball& from, const Ball& h) {
  const Ball u = h / e.delta(from);
  const Ball uh = u * h;
  const Ball uhh = uh * h;
  const Ball twice_from = 2 * from;
  return {.a1 = u * (twice_from + e.d),
          .a2 = uh,
          .b0 = u * e.p(from),
          .b1 = uh * (e.p1 + twice_from * e.p2),
          .b2 = uhh * e.p2,
          .c0 = uh * e.q(from),
          .c1 = uhh * e.q1};
}

/// Magnitude, or LaneBound for a LaneBall.
template <class Ball>
using BoundOf = decltype(bound_abs(std::declval<Ball>()));

/// P(0) and P'(0) are the centres of these balls.
template <class Ball>
struct InitialValues {
  Ball value, derivative;
};

/// End values and residual of a polynomial P.
template <class Ball>
struct TaylorSum {
  Ball last_value;         ///< P(1)
  Ball last_derivative;    ///< P'(1)
  BoundOf<Ball> residual;  ///< bounds |L P| for 0 <= t <= 1, for every L in the balls
};

/// `count` Taylor polynomials of one operator, with a common degree. It stores their exact
/// derivatives at 0, so no division is needed. The rounding error of each derivative is added to
/// the residual; no error is propagated through the recurrence.
template <class Ball, std::size_t count>
class TaylorPolynomials {
 public:
  TaylorPolynomials(const StepOperator<Ball>& op,
                    const std::array<InitialValues<Ball>, count>& initial, Precision precision)
      : factors_(make_factors(op, precision)), precision_(precision) {
    for (std::size_t i = 0; i < count; ++i) {
      Polynomial& p = polynomials_[i];
      p.last = {Ball(), get_centre(initial[i].value), get_centre(initial[i].derivative)};
      p.value = linear_combination(p.last[1], 1, p.last[2], 1, precision);
      p.derivative = p.last[2];
    }
  }

  long degree() const { return n_ + 1; }
  /// The last three derivatives at 0 of polynomial i. Those of a LaneBall may be rescaled.
  const std::array<Ball, 3>& get_last_derivatives(std::size_t i) const {
    return polynomials_[i].last;
  }

  /// Returns the approximate log2 of the largest contribution of the new terms to the residual.
  long add_three_terms(Precision term_precision) {
    if constexpr (!std::same_as<Bound, Magnitude>) {
      if (weight_.exponent() < -2 * rescale_bits) rescale();
    }
    long largest = std::numeric_limits<long>::min();
    for (int k = 0; k < 3; ++k) {
      advance(term_precision, [](Ball& next) {
        Bound error = bound_radius(next);
        next = get_centre(std::move(next));
        return error;
      });
      Bound size;
      for (const Polynomial& p : polynomials_) size += bound_abs(p.last[k]);
      largest = std::max(largest, size.exponent() + weight_.exponent());
    }
    for (Polynomial& p : polynomials_) {
      p.value = apply_horner_steps(p.value, p.last, degree());
      p.derivative = apply_horner_steps(p.derivative, p.last, degree() - 1);
    }
    return largest;
  }

  /// L P has three more terms, in which the higher derivatives of P are 0.
  std::array<TaylorSum<Ball>, count> finish() && {
    const long last_degree = degree();
    Real factorial(0, precision_);
    arb_fac_ui(factorial.raw(), last_degree, precision_);
    const Ball inverse(Complex(ldexp(1 / factorial, scale_bits_)));
    for (int k = 0; k < 3; ++k)
      advance(error_precision, [](Ball& next) { return bound_abs(std::exchange(next, Ball())); });
    std::array<TaylorSum<Ball>, count> sums;
    for (std::size_t i = 0; i < count; ++i) {
      const Polynomial& p = polynomials_[i];
      sums[i] = {p.value * inverse, last_degree * (p.derivative * inverse), p.residual};
    }
    return sums;
  }

 private:
  using Bound = BoundOf<Ball>;
  using Factors = std::array<QuadraticValues<Ball>, 3>;
  static constexpr long rescale_bits = 150;

  /// The balls are multiplied by 2^-scale_bits.
  struct Polynomial {
    std::array<Ball, 3> last;  ///< the derivative of order j at 0 has the index (j + 1) % 3
    Ball value;                ///< degree! P(1)
    Ball derivative;           ///< (degree - 1)! P'(1)
    Bound residual;
  };

  /// The n-th derivative of L y at 0 is y^(n+2) minus these times y^(n+1), y^(n) and y^(n-1):
  ///   -(b0 + n a1),   -(c0 + n b1 + n (n - 1) a2),   -(n c1 + n (n - 1) b2).
  static Factors make_factors(const StepOperator<Ball>& op, Precision precision) {
    const auto make_values = [&](const QuadraticOf<Ball>& q) {
      return QuadraticValues<Ball>(q, 0, 1, precision);
    };
    return {make_values({-op.b0, -op.a1, Ball()}),
            make_values({-op.c0, linear_combination(op.a2, 1, op.b1, -1, precision), -op.a2}),
            make_values({Ball(), linear_combination(op.b2, 1, op.c1, -1, precision), -op.b2})};
  }

  /// Encloses the next derivative of each polynomial. `choose` replaces that ball by the exact
  /// derivative, and returns a bound of the n-th derivative of L P at 0.
  void advance(Precision precision, const auto& choose) {
    const auto &first = factors_[0].value(), &second = factors_[1].value(),
               &third = factors_[2].value();
    const long oldest = n_ % 3, middle = (n_ + 1) % 3, newest = (n_ + 2) % 3;
    for (Polynomial& p : polynomials_) {
      p.last[oldest] = sum_of_products(first, p.last[newest], second, p.last[middle], third,
                                       p.last[oldest], precision);
      p.residual += choose(p.last[oldest]) * weight_;
    }
    for (auto& factor : factors_) factor.advance();
    weight_ = std::move(weight_) / Bound(++n_);
  }

  /// ((sum (j - 2) + z[0]) (j - 1) + z[1]) j + z[2].
  Ball apply_horner_steps(const Ball& sum, const std::array<Ball, 3>& z, long j) const {
    return dot<Ball>({{sum, (j - 2) * (j - 1) * j}, {z[0], (j - 1) * j}, {z[1], j}, {z[2], 1}},
                     precision_);
  }

  /// Keeps n! within the range of doubles. The stored derivatives remain enclosures.
  void rescale() {
    const Ball factor{Complex(power_of_two(-rescale_bits))};
    for (Polynomial& p : polynomials_) {
      for (Ball* z : {&p.last[0], &p.last[1], &p.last[2], &p.value, &p.derivative})
        *z = *z * factor;
    }
    for (int i = 0; i < 3; ++i) weight_ = weight_ * Bound(1UL << rescale_bits / 3);
    scale_bits_ += rescale_bits;
  }

  Factors factors_;
  Precision precision_;
  long n_ = 0;
  long scale_bits_ = 0;
  Bound weight_{1};  ///< 2^scale_bits / n!
  std::array<Polynomial, count> polynomials_;
};

/// Each P is the Taylor series of L y = 0, truncated when three consecutive terms add less than
/// 2^-bits to the residual.
template <class Ball, std::size_t count>
std::array<TaylorSum<Ball>, count> sum_taylor_series(
    const StepOperator<Ball>& op, const std::array<InitialValues<Ball>, count>& initial,
    Precision bits, Precision precision) {
  // The second limit keeps the cube of the degree within a long.
  const long max_terms = std::min(16 * precision + 1000, 2000000L);
  TaylorPolynomials<Ball, count> p(op, initial, precision);
  for (long largest = 0; largest > -bits && p.degree() < max_terms;) {
    if (p.degree() % 48 == 1) check_interrupt();
    largest = p.add_three_terms(std::clamp(precision + largest, error_precision, precision));
  }
  return std::move(p).finish();
}

}  // namespace kerrball::ode
