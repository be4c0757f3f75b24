// Balls as decimal text. Midpoints are rounded exactly, and radii upward.
#pragma once

#include <string>

#include "kerrball/ball/complex.hpp"

namespace kerrball {

/// The upper limit of every `digits` parameter.
inline constexpr int max_digits = 20000;
/// Throws BadInput unless 1 <= digits <= max_digits.
void require_digits(long digits);

/// The real and imaginary parts of a value each lie within `radius` of the decimals as written.
struct DecimalBall {
  std::string re;
  std::string im;
  std::string radius;

  bool operator==(const DecimalBall&) const = default;
};

/// A relative accuracy, in bits, that is sufficient for has_digits().
Precision digits_to_bits(long digits);

/// Whether z's radius is at most 10^-(digits+2) max(1, |z|): the target of every proof. The two
/// guard digits allow for decimal rounding, after which the radius is below 10^-digits max(1, |z|).
bool has_digits(const Complex& z, long digits);

/// Whether has_digits() is true and every ball inside z has the same text, both from to_decimal()
/// and when rounded to `digits` decimals. That text is then the exact value's.
bool has_stable_digits(const Complex& z, long digits);

/// A decimal ball that contains the finite ball z, with one digit more than `digits`.
DecimalBall to_decimal(const Complex& z, long digits);

/// A ball that contains the decimal one. Throws BadInput if a field is not a number.
Complex from_decimal(const DecimalBall& ball, Precision precision);

/// Formats x with the maximum number of decimals, up to `decimals`, at which every point of the
/// ball rounds to the same text. Returns "?" if no such number exists.
std::string proved_digits(const Real& x, long decimals);
/// As above for both parts, such as "0.532 - 0.081i".
std::string proved_digits(const Complex& z, long decimals);

/// An upper bound of |x| with `significant` digits, such as "6e-32" or "7.1e-6".
std::string format_upper_bound(const Real& x, int significant = 1);

}  // namespace kerrball
