// Closed rectangles with exact double coordinates. A segment or a point is a valid rectangle.
#pragma once

#include <array>
#include <complex>

#include "kerrball/ball/complex.hpp"

namespace kerrball {

struct Rectangle {
  using Point = std::complex<double>;

  /// A rectangle that contains every point within `margin` of the finite ball z.
  static Rectangle from_ball(const Complex& z, double margin = 0);

  double re_low = 0, re_high = 0, im_low = 0, im_high = 0;

  /// Counterclockwise, from the lower left.
  std::array<Point, 4> corners() const {
    return {{{re_low, im_low}, {re_high, im_low}, {re_high, im_high}, {re_low, im_high}}};
  }
  /// A point of the rectangle, at or next to its centre.
  Point centre_point() const { return {(re_low + re_high) / 2, (im_low + im_high) / 2}; }
  double approx_radius() const { return std::abs(centre_point() - Point(re_low, im_low)); }
  /// An upper bound of the distance from centre_point() to any point of the rectangle.
  Real radius() const;

  /// Splits the longer sides near `fraction`. The two parts share a side and cover the rectangle.
  std::array<Rectangle, 2> bisect(double fraction = 0.5) const;

  bool contains(Point z) const {
    return re_low <= z.real() && z.real() <= re_high && im_low <= z.imag() && z.imag() <= im_high;
  }
  bool intersects(const Rectangle& other) const {
    return re_low <= other.re_high && other.re_low <= re_high && im_low <= other.im_high &&
           other.im_low <= im_high;
  }
  /// Whether the ball z lies in the interior.
  bool contains_in_interior(const Complex& z) const;
};

}  // namespace kerrball
