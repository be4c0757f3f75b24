// Sums of products, and the common interface of Complex, Disc and FastBall for templates.
#pragma once

#include <concepts>
#include <initializer_list>
#include <span>
#include <type_traits>
#include <utility>

#include "kerrball/ball/disc.hpp"
#include "kerrball/ball/magnitude.hpp"

namespace kerrball {

/// One term of a sum: x y, -x y, or x times an integer. It stores pointers to the factors.
template <class Ball>
struct Product {
  Product(const Ball& left, const Ball& right, bool subtract = false)
      : x(&left), y(&right), multiple(subtract ? -1 : 1) {}
  Product(const Ball& left, LongRepresentable auto n) : x(&left), multiple(n) {}

  const Ball* x;
  const Ball* y = nullptr;
  long multiple;  ///< 1 or -1 if y is not null
};

/// The sum, rounded once, to about `bits`.
Complex dot(std::span<const Product<Complex>> terms, Precision bits);
Disc dot(std::span<const Product<Disc>> terms, Precision bits);

/// For example, dot<Ball>({{a, b}, {c, d, true}, {e, 3}}, bits) is a b - c d + 3 e.
template <class Ball>
Ball dot(std::initializer_list<Product<Ball>> terms, Precision bits) {
  return dot(std::span(terms.begin(), terms.size()), bits);
}

// Common special cases. FastBall has faster overloads.
template <class Ball>
Ball product(const Ball& x, const Ball& y, Precision bits) {
  return dot<Ball>({{x, y}}, bits);
}
template <class Ball>
Ball sum_of_products(const Ball& x0, const Ball& y0, const Ball& x1, const Ball& y1,
                     Precision bits) {
  return dot<Ball>({{x0, y0}, {x1, y1}}, bits);
}
template <class Ball>
Ball sum_of_products(const Ball& x0, const Ball& y0, const Ball& x1, const Ball& y1, const Ball& x2,
                     const Ball& y2, Precision bits) {
  return dot<Ball>({{x0, y0}, {x1, y1}, {x2, y2}}, bits);
}
template <class Ball>
Ball linear_combination(const Ball& x0, long n0, const Ball& x1, long n1, Precision bits) {
  return dot<Ball>({{x0, n0}, {x1, n1}}, bits);
}
template <class Ball>
Ball linear_combination(const Ball& x0, long n0, const Ball& x1, long n1, const Ball& x2, long n2,
                        Precision bits) {
  return dot<Ball>({{x0, n0}, {x1, n1}, {x2, n2}}, bits);
}

/// Disc if Ball is Complex, otherwise Ball.
template <class Ball>
using DiscOf = std::conditional_t<std::same_as<Ball, Complex>, Disc, Ball>;

/// A Ball that contains z.
template <class Ball>
Ball enclose_as(const auto& z) {
  if constexpr (std::constructible_from<Ball, decltype(z)>) {
    return Ball(z);
  } else {
    return Ball(z.ball());
  }
}

inline Complex get_centre(const Complex& z) { return z.midpoint(); }
inline Disc get_centre(Disc z) {
  z.radius = Real();
  return z;
}

inline Magnitude bound_radius(const Disc& z) {
  return Magnitude(z.radius) + bound_radius(z.centre);
}
inline Magnitude bound_abs(const Disc& z) { return bound_abs(z.centre) + Magnitude(z.radius); }
inline Magnitude bound_abs_below(const Disc& z) {
  return subtract_lower(bound_abs_below(z.centre), Magnitude(z.radius));
}

inline Complex inflated(const Complex& z, const Magnitude& error) {
  return z.inflated(error.to_real());
}
inline Disc inflated(Disc z, const Magnitude& error) {
  z.radius = (Magnitude(z.radius) + error).to_real();
  return z;
}

/// A disc Z such that Z / get_centre(w) contains z / w. Not finite if w may contain 0.
inline Disc rescale_to_centre(const Disc& w, Disc z) {
  const Magnitude error = bound_abs(z) * bound_radius(w) / bound_abs_below(w);
  return inflated(std::move(z), error);
}

}  // namespace kerrball
