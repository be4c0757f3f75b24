#include "kerrball/ball/disc.hpp"

namespace kerrball {

Disc::Disc(const Complex& ball, const Real& error)
    : centre(ball.midpoint()),
      radius(ball.is_finite() ? upper_abs(ball.radius().at(error_precision) + error)
                              : make_unbounded()) {}

Real Disc::abs_lower() const {
  const Real gap = lower_abs(centre) - radius;
  return is_certainly_positive(gap) ? gap.lower() : Real(0, error_precision);
}

Disc operator+(const Disc& z, const Disc& w) { return {z.centre + w.centre, z.radius + w.radius}; }
Disc operator-(const Disc& z, const Disc& w) { return {z.centre - w.centre, z.radius + w.radius}; }

Disc operator*(const Disc& z, const Disc& w) {
  return {z.centre * w.centre,
          upper_abs(z.centre) * w.radius + z.radius * (upper_abs(w.centre) + w.radius)};
}

Disc operator/(const Disc& z, const Disc& w) {
  const Complex quotient = z.centre / w.centre;
  return {quotient, (z.radius + upper_abs(quotient) * w.radius) / w.abs_lower()};
}

}  // namespace kerrball
