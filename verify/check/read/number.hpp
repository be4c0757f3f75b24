// Exact parsing of numbers in the syntax of Fortran, C, Python, Julia and Mathematica.
#pragma once

#include <algorithm>
#include <optional>
#include <string_view>

#include "kerrball/ball/complex.hpp"

namespace kerrball::check {

struct Number {
  Rational value;
  /// The last digit has the weight 10^-decimals. Empty for a fraction or an integer, which is
  /// exact.
  std::optional<int> decimals = std::nullopt;
  int significant_digits = 0;

  /// The unit in the last place, or 0 for an exact number.
  Rational ulp() const { return decimals ? Rational::power_of_ten(-*decimals) : 0; }
};

struct ComplexNumber {
  Number re;
  Number im;

  Complex ball(Precision precision) const {
    return {Real(re.value, precision), Real(im.value, precision)};
  }
  long significant_digits() const { return std::max(re.significant_digits, im.significant_digits); }
};

/// Reads -.8896E-01, 1.0D-3, 0,5, 99/100, 1.`32.*^-9, (0.5-0.08j), 0.5 - 0.08im, 0.5 - 0.08*I,
/// (0.5, -0.08) and similar forms. Returns nothing if the text is not a finite number. Throws
/// BadInput if it is a number beyond the limits.
std::optional<ComplexNumber> parse_number(std::string_view text);

/// Whether the text is a marker for a missing number, such as NaN, Inf, **** or #N/A.
bool is_missing_number(std::string_view text);

}  // namespace kerrball::check
