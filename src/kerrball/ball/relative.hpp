// Significant digits, for quantities that span many orders of magnitude.
#pragma once

#include <string>

#include "kerrball/ball/complex.hpp"

namespace kerrball {

/// Whether z's radius is at most 10^-(digits+2) |z|. True for an exact 0.
bool has_relative_digits(const Complex& z, long digits);

/// The `digits` argument with which to_decimal() prints such a z with a radius below 10^-digits
/// |z|.
long count_relative_digits(const Complex& z, long digits);

/// As proved_digits(), with at most `digits` digits after the leading digit of |z|. Small and large
/// values use scientific notation: "1.75e-15", "(1.23 - 4.56i)e20".
std::string format_proved_relative_digits(const Real& x, long digits);
std::string format_proved_relative_digits(const Complex& z, long digits);

}  // namespace kerrball
