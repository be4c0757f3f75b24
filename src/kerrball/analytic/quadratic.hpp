// Quadratics in an integer n, with |n| < 2^29, whose coefficients are balls.
#pragma once

#include <array>

#include "kerrball/ball/dot.hpp"

namespace kerrball {

/// The coefficients of 1, n and n^2.
template <class Ball>
using QuadraticOf = std::array<Ball, 3>;
using Quadratic = QuadraticOf<Complex>;

template <class Ball>
Ball evaluate_quadratic(const QuadraticOf<Ball>& q, long n, Precision precision) {
  return linear_combination(q[0], 1, q[1], n, q[2], n * n, precision);
}

template <class Ball>
QuadraticOf<Ball> enclose_quadratic(const auto& q) {
  return {enclose_as<Ball>(q[0]), enclose_as<Ball>(q[1]), enclose_as<Ball>(q[2])};
}

template <class Ball>
QuadraticOf<Ball> scale_quadratic(const QuadraticOf<Ball>& q, const auto& factor,
                                  Precision precision) {
  const auto scale_coefficient = [&](const Ball& c) { return dot<Ball>({{c, factor}}, precision); };
  return {scale_coefficient(q[0]), scale_coefficient(q[1]), scale_coefficient(q[2])};
}

/// The values at n = first, first + direction, ..., where the direction is 1 or -1. The primary
/// template evaluates each one directly.
template <class Ball>
class QuadraticValues {
 public:
  QuadraticValues(const QuadraticOf<Ball>& q, long first, long direction, Precision /*precision*/)
      : q_(q), n_(first), direction_(direction) {}

  Ball value() const { return evaluate_quadratic(q_, n_, 0); }
  void advance() { n_ += direction_; }

 private:
  QuadraticOf<Ball> q_;
  long n_, direction_;
};

/// In Arb, forward differences are several times faster. Their radii never decrease, so they suit
/// increasing n.
template <>
class QuadraticValues<Complex> {
 public:
  QuadraticValues(const Quadratic& q, long first, long direction, Precision precision);

  const Complex& value() const { return value_; }
  void advance();

 private:
  Precision precision_;
  Complex value_, first_difference_, second_difference_;
};

/// The centre uses forward differences, and the radius is evaluated directly.
template <>
class QuadraticValues<Disc> {
 public:
  QuadraticValues(const QuadraticOf<Disc>& q, long first, long direction, Precision precision);

  const Disc& value() const { return value_; }
  void advance();

 private:
  void set_value();

  QuadraticValues<Complex> centre_;
  std::array<Magnitude, 3> radii_;
  long n_, direction_;
  Disc value_;
};

}  // namespace kerrball
