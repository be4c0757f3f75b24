#include "kerrball/analytic/quadratic.hpp"

#include <cstdlib>

namespace kerrball {

// Decreasing n cancels leading bits, and each step may round. One guard limb compensates for both.
QuadraticValues<Complex>::QuadraticValues(const Quadratic& q, long first, long direction,
                                          Precision precision)
    : precision_(precision + 64),
      value_(evaluate_quadratic(q, first, precision_)),
      first_difference_(
          linear_combination(q[1], direction, q[2], 2 * first * direction + 1, precision_)),
      second_difference_(ldexp(q[2], 1)) {}

void QuadraticValues<Complex>::advance() {
  acb_add(value_.raw(), value_.raw(), first_difference_.raw(), precision_);
  if (acb_is_zero(second_difference_.raw()) != 0) return;
  acb_add(first_difference_.raw(), first_difference_.raw(), second_difference_.raw(), precision_);
}

QuadraticValues<Disc>::QuadraticValues(const QuadraticOf<Disc>& q, long first, long direction,
                                       Precision precision)
    : centre_({q[0].centre, q[1].centre, q[2].centre}, first, direction, precision),
      radii_{Magnitude(q[0].radius), Magnitude(q[1].radius), Magnitude(q[2].radius)},
      n_(first),
      direction_(direction) {
  value_.centre = centre_.value();
  set_value();
}

void QuadraticValues<Disc>::advance() {
  centre_.advance();
  n_ += direction_;
  set_value();
}

void QuadraticValues<Disc>::set_value() {
  const Magnitude n(std::labs(n_));
  const Magnitude rounding = Magnitude::from_radius(centre_.value().raw());
  acb_get_mid(value_.centre.raw(), centre_.value().raw());
  const Magnitude radius = (radii_[2] * n + radii_[1]) * n + radii_[0] + rounding;
  arf_set_mag(arb_midref(value_.radius.raw()), radius.raw());
}

}  // namespace kerrball
