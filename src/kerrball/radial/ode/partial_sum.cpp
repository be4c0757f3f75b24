#include "kerrball/radial/ode/partial_sum.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "kerrball/ball/fast_ball.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball::ode {
namespace {

Disc round_to(const Disc& z, Precision bits) { return {z.centre.at(bits), z.radius}; }
template <int N>
FastBall<N> round_to(const FastBall<N>& z, Precision /*bits*/) {
  return z;
}

/// Whether alpha_n is exactly -(n + 1), as in the series at infinity.
bool is_minus_n_minus_one(const Quadratic& alpha) {
  return acb_equal_si(alpha[0].raw(), -1) != 0 && acb_equal_si(alpha[1].raw(), -1) != 0 &&
         acb_is_zero(alpha[2].raw()) != 0;
}

/// z / -n, for n >= 1.
Disc divide_by_negated_integer(const Disc& z, long n, Precision bits) { return z / Disc(-n, bits); }
template <int N>
FastBall<N> divide_by_negated_integer(const FastBall<N>& z, long n, Precision bits) {
  constexpr long max_cached = 1024;
  if (n > max_cached) return z / -n;
  thread_local std::vector<FastBall<N>> reciprocals;
  while (std::ssize(reciprocals) < n)
    reciprocals.push_back(FastBall<N>(-1 - std::ssize(reciprocals), bits).reciprocal());
  return z * reciprocals[n - 1];
}

/// t[n+1] = (middle_n t[n] + low_n t[n-1]) / alpha_n, each term a disc.
template <class AnyDisc>
PartialSum sum_series_in(const Recurrence& recurrence, const Complex& z, const TermBits& bits) {
  const Precision precision = z.precision();
  const AnyDisc minus_z(-z);
  const auto [alpha_quadratic, beta, gamma] = recurrence.enclose_in<AnyDisc>();
  QuadraticValues alpha(alpha_quadratic, 0, 1, precision);
  QuadraticValues middle(scale_quadratic(beta, minus_z, precision), 0, 1, precision);
  QuadraticValues low(scale_quadratic(gamma, minus_z * AnyDisc(z), precision), 0, 1, precision);

  AnyDisc previous, term(1, precision), value = term, moment;
  const auto compute_numerator = [&](Precision term_bits) {
    return sum_of_products(middle.value(), term, low.value(), previous, term_bits);
  };
  const bool is_integer_divisor = is_minus_n_minus_one(recurrence.alpha);
  long n = 0;
  for (const Precision term_bits : bits) {
    if (++n % 64 == 0) check_interrupt();
    AnyDisc next = compute_numerator(term_bits);
    next = is_integer_divisor ? divide_by_negated_integer(next, n, term_bits)
                              : next / round_to(alpha.value(), term_bits);
    previous = std::exchange(term, std::move(next));
    if (!term.is_finite())
      return {{z, make_unbounded()}, {z, make_unbounded()}, make_unbounded(), make_unbounded()};
    value = linear_combination(value, 1, term, 1, precision);
    moment = linear_combination(moment, 1, term, n, precision);
    for (auto* values : {&alpha, &middle, &low}) values->advance();
  }
  const Magnitude first = bound_abs(compute_numerator(error_precision));
  low.advance();
  const Magnitude last = bound_abs(low.value()) * bound_abs(term);
  const Magnitude z_lower = bound_abs_below(z);
  return {Disc(value), Disc(moment), (first / z_lower).to_real(),
          (last / z_lower / z_lower).to_real()};
}

}  // namespace

PartialSum sum_series(const Recurrence& recurrence, const Complex& z, const TermBits& bits) {
  const Precision max_bits = bits.empty() ? 0 : *std::max_element(bits.begin(), bits.end());
  return dispatch_default_ball(max_bits, [&]<class Ball>(std::type_identity<Ball>) {
    return sum_series_in<DiscOf<Ball>>(recurrence, z, bits);
  });
}

}  // namespace kerrball::ode
