// Arbitrary-precision complex discs. Unlike rectangles, they do not grow under rotation.
#pragma once

#include "kerrball/ball/bounds.hpp"

namespace kerrball {

struct Disc {
  /// The point 0.
  Disc() = default;
  /// The disc that contains every point within `error` of the ball.
  Disc(const Complex& ball, const Real& error);
  Disc(long n, Precision precision) : centre(n, precision) {}
  explicit Disc(const Complex& ball) : Disc(ball, Real()) {}

  Complex ball() const { return centre.inflated(radius); }
  /// A lower bound of |z| on the disc; 0 if the disc may contain 0.
  Real abs_lower() const;
  bool is_finite() const { return centre.is_finite() && radius.is_finite(); }

  Complex centre;  ///< exact
  Real radius;     ///< exact
};

Disc operator+(const Disc& z, const Disc& w);
Disc operator-(const Disc& z, const Disc& w);
Disc operator*(const Disc& z, const Disc& w);
/// Not finite if w may contain 0.
Disc operator/(const Disc& z, const Disc& w);

}  // namespace kerrball
