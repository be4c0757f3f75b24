// The inner loop of a continued fraction. A step is mostly a rotation, which would enlarge a
// rectangle, so the value is propagated as a disc.
#pragma once

#include <algorithm>
#include <concepts>
#include <utility>

#include "kerrball/analytic/quadratic.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball {

/// `count` indices n >= 0 that start at `first` and advance by `direction`, which is 1 or -1.
struct IndexRange {
  bool is_in_range() const {
    constexpr long limit = 1L << 29;  // required by quadratic.hpp
    if (first < 0 || first >= limit || count < 0) return false;
    return direction == 1 ? count <= limit - first : direction == -1 && count <= first + 1;
  }

  long first = 0;
  long count = 0;
  long direction = 1;
};

/// The precision for beta bottom + near top. Bits far below the error that the radius of `top`
/// causes are not computed.
inline Precision choose_step_precision(const Disc& beta, const Disc& bottom, const Disc& near,
                                       const Disc& top, Precision max_precision) {
  const Magnitude radius(top.radius);
  if (radius.is_zero()) return max_precision;
  const auto get_exponent = [](const Disc& z) {
    return Magnitude::from_ball(z.centre.raw()).exponent();
  };
  const long accurate_bits =
      std::max(get_exponent(beta) + get_exponent(bottom) - get_exponent(near), get_exponent(top)) -
      radius.exponent();
  return std::min(std::max(accurate_bits, 0L) + 56, max_precision);
}

/// The image of a disc under the maps x -> -far_n / (beta_n + near_n x), one after another, for all
/// coefficients in their discs. Not finite if a denominator might vanish, or the indices are out of
/// range. AnyDisc is Disc, a FastBall or a LaneBall.
template <class AnyDisc>
AnyDisc propagate_disc(const QuadraticOf<AnyDisc>& near, const QuadraticOf<AnyDisc>& beta,
                       const QuadraticOf<AnyDisc>& far, const IndexRange& indices,
                       const AnyDisc& start, Precision precision) {
  if (!indices.is_in_range()) return inflated(start, Magnitude::infinity());
  const auto [first, count, direction] = indices;
  QuadraticValues near_n(near, first, direction, precision),
      beta_n(beta, first, direction, precision);
  QuadraticValues minus_far_n(scale_quadratic(far, -1, precision), first, direction, precision);
  // x lies in top / bottom, and bottom is exact. So a step needs no division.
  AnyDisc top = start, bottom(1, precision);
  for (long i = 0; i < count && top.is_finite(); ++i) {
    if (i % 256 == 255) check_interrupt();
    Precision bits = precision;
    if constexpr (std::same_as<AnyDisc, Disc>) {
      bits = choose_step_precision(beta_n.value(), bottom, near_n.value(), top, precision);
    }
    AnyDisc denominator = sum_of_products(beta_n.value(), bottom, near_n.value(), top, bits);
    AnyDisc numerator = product(minus_far_n.value(), bottom, bits);
    if constexpr (!std::same_as<decltype(bound_abs(top)), Magnitude>) {
      // The quotient is unchanged, and both stay within the range of doubles.
      if (bound_abs(denominator).exponent() > 300) {
        const AnyDisc factor{Complex(power_of_two(-300))};
        numerator = numerator * factor, denominator = denominator * factor;
      }
    }
    top = rescale_to_centre(denominator, std::move(numerator));
    bottom = get_centre(std::move(denominator));
    for (auto* values : {&near_n, &beta_n, &minus_far_n}) values->advance();
  }
  return top / bottom;
}

}  // namespace kerrball
