// Exact complex input values.
#pragma once

#include <string>
#include <string_view>

#include "kerrball/ball/complex.hpp"

namespace kerrball {

struct ComplexRational {
  Rational re;
  Rational im = 0;

  /// Parses "0.5", "-2i", "0.37-0.056i" or "1/3 + i"; j may replace i. Throws BadInput otherwise.
  static ComplexRational parse(std::string_view text);
  /// The inverse of parse(): "0.5" for a real value, otherwise such as "0.37-0.056i".
  std::string to_string() const;

  bool is_real() const { return im.sign() == 0; }
  Complex ball(Precision precision) const { return {Real(re, precision), Real(im, precision)}; }

  bool operator==(const ComplexRational&) const = default;
};

inline ComplexRational operator*(const Rational& x, const ComplexRational& z) {
  return {x * z.re, x * z.im};
}

}  // namespace kerrball
