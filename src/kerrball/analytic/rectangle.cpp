#include "kerrball/analytic/rectangle.hpp"

#include <algorithm>
#include <cmath>

#include "kerrball/ball/bounds.hpp"

namespace kerrball {

Rectangle Rectangle::from_ball(const Complex& z, double margin) {
  const Complex box = z.inflated(Real::from_double(margin, error_precision));
  const auto round_to_upper_double = [](const Real& x) {
    return arf_get_d(arb_midref(x.upper().raw()), ARF_RND_CEIL);
  };
  return {-round_to_upper_double(-box.real()), round_to_upper_double(box.real()),
          -round_to_upper_double(-box.imag()), round_to_upper_double(box.imag())};
}

Real Rectangle::radius() const {
  const Complex centre = Complex::from_double(centre_point(), error_precision);
  Real radius;
  for (const Point corner : corners())
    radius = max(radius, upper_abs(Complex::from_double(corner, error_precision) - centre));
  return upper_abs(radius);
}

std::array<Rectangle, 2> Rectangle::bisect(double fraction) const {
  const auto interpolate = [fraction](double low, double high) {
    return std::clamp(low * (1 - fraction) + high * fraction, low, high);
  };
  Rectangle first = *this, second = *this;
  if (re_high - re_low >= im_high - im_low) {
    first.re_high = second.re_low = interpolate(re_low, re_high);
  } else {
    first.im_high = second.im_low = interpolate(im_low, im_high);
  }
  return {first, second};
}

bool Rectangle::contains_in_interior(const Complex& z) const {
  if (!z.is_finite()) return false;
  const Rectangle box = from_ball(z);
  return re_low < box.re_low && box.re_high < re_high && im_low < box.im_low &&
         box.im_high < im_high;
}

}  // namespace kerrball
