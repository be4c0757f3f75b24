// Low-precision bounds of balls, for error terms.
#pragma once

#include "kerrball/ball/complex.hpp"

namespace kerrball {

/// The precision of error terms.
inline constexpr Precision error_precision = 53;

/// An exact upper bound of |z| on the ball. Not finite if z is not finite.
Real upper_abs(const Complex& z);

/// An exact, non-negative lower bound of |z| on the ball.
Real lower_abs(const Complex& z);

/// Approximates log2(upper_abs(z)) without overflow. For heuristics only.
double approx_log2(const Complex& z);

/// 2^exponent.
inline Real power_of_two(long exponent) { return ldexp(Real(1, error_precision), exponent); }

/// A non-finite ball, which encloses every value.
Complex make_indeterminate();
inline Real make_unbounded() { return make_indeterminate().real(); }

}  // namespace kerrball
