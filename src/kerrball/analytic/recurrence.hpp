// Three-term recurrences alpha_n a_{n+1} + beta_n a_n + gamma_n a_{n-1} = 0 with a_{-1} = 0, and
// their continued fractions. Ball is Complex or a FastBall; AnyDisc is Disc, a FastBall or a
// LaneBall.
#pragma once

#include "kerrball/analytic/propagate_disc.hpp"

namespace kerrball {

template <class Ball>
struct RecurrenceOf {
  template <class Other>
  RecurrenceOf<Other> enclose_in() const {
    return {enclose_quadratic<Other>(alpha), enclose_quadratic<Other>(beta),
            enclose_quadratic<Other>(gamma)};
  }

  QuadraticOf<Ball> alpha;
  QuadraticOf<Ball> beta;
  QuadraticOf<Ball> gamma;
};
using Recurrence = RecurrenceOf<Complex>;

/// Encloses the fraction inverted k times,
///
///     F_k = beta_k + alpha_k a_{k+1}/a_k + gamma_k a_{k-1}/a_k,
///
/// where the first ratio is propagated backward from a_N/a_{N-1} in `tail`, with N = `depth`, and
/// the second is propagated forward from a_{-1} = 0. Not finite if a denominator might vanish, or
/// unless 0 <= k < N <= 2^29.
template <class AnyDisc>
AnyDisc evaluate_inverted_fraction(const RecurrenceOf<AnyDisc>& recurrence, long k, long depth,
                                   const AnyDisc& tail, Precision precision) {
  const auto& [alpha, beta, gamma] = recurrence;
  const AnyDisc upper_ratio =
      propagate_disc(alpha, beta, gamma, {depth - 1, depth - 1 - k, -1}, tail, precision);
  if (!upper_ratio.is_finite()) return inflated(upper_ratio, Magnitude::infinity());
  const AnyDisc lower_ratio = propagate_disc(gamma, beta, alpha, {0, k, 1}, AnyDisc(), precision);
  if (!lower_ratio.is_finite()) return inflated(lower_ratio, Magnitude::infinity());
  return dot<AnyDisc>({{evaluate_quadratic(beta, k, precision), 1},
                       {evaluate_quadratic(alpha, k, precision), upper_ratio},
                       {evaluate_quadratic(gamma, k, precision), lower_ratio}},
                      precision);
}

template <class Ball>
Complex enclose_inverted_fraction(const RecurrenceOf<Ball>& recurrence, long k, long depth,
                                  const DiscOf<Ball>& tail, Precision precision) {
  const DiscOf<Ball> value = evaluate_inverted_fraction(
      recurrence.template enclose_in<DiscOf<Ball>>(), k, depth, tail, precision);
  return value.is_finite() ? value.ball() : make_indeterminate();
}

/// Encloses the determinant of rows 0 to k of the recurrence, closed by a_{k+1}/a_k propagated
/// backward from `tail` as above. It has the zeros of F_k, and the factors that cancel its poles
/// below k.
template <class AnyDisc>
AnyDisc evaluate_determinant(const RecurrenceOf<AnyDisc>& recurrence, long k, long depth,
                             const AnyDisc& tail, Precision precision) {
  const auto& [alpha, beta, gamma] = recurrence;
  // The determinant of the rows from n on is beta_n minor + alpha_n coupling.
  AnyDisc minor(1, precision);
  AnyDisc coupling =
      propagate_disc(alpha, beta, gamma, {depth - 1, depth - 1 - k, -1}, tail, precision);
  if (k < 0 || !coupling.is_finite()) return inflated(coupling, Magnitude::infinity());
  for (long n = k; n >= 0; --n) {
    if (n % 256 == 255) check_interrupt();
    AnyDisc next = sum_of_products(evaluate_quadratic(beta, n, precision), minor,
                                   evaluate_quadratic(alpha, n, precision), coupling, precision);
    coupling = dot<AnyDisc>({{evaluate_quadratic(gamma, n, precision), minor, true}}, precision);
    minor = std::move(next);
  }
  return minor;
}

template <class Ball>
Complex enclose_determinant(const RecurrenceOf<Ball>& recurrence, long k, long depth,
                            const DiscOf<Ball>& tail, Precision precision) {
  const DiscOf<Ball> value = evaluate_determinant(recurrence.template enclose_in<DiscOf<Ball>>(), k,
                                                  depth, tail, precision);
  return value.is_finite() ? value.ball() : make_indeterminate();
}

}  // namespace kerrball
