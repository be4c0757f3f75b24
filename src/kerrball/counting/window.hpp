// A rectangle of frequencies with exact rational sides.
#pragma once

#include <string>

#include "kerrball/ball/complex.hpp"

namespace kerrball {

/// The closed rectangle of M omega with these exact sides.
struct Window {
  /// The maximum distance of a side from its axis.
  static constexpr int max_frequency = 100;

  Rational re_low, re_high, im_low, im_high;

  /// Whether every point of the ball is inside, and whether none is. Both may be false.
  bool contains(const Complex& omega) const;
  bool excludes(const Complex& omega) const;

  bool operator==(const Window&) const = default;
};

/// Throws BadInput unless low < high for both ranges, and all sides are within the limit.
void validate(const Window& window);
/// "Re 0.1 to 1, Im -1 to 0", for messages.
std::string describe(const Window& window);

}  // namespace kerrball
