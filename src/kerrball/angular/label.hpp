// Labels of spin-weighted harmonics.
#pragma once

#include "kerrball/kerr/labels.hpp"

namespace kerrball {

struct HarmonicLabel {
  static constexpr int max_l = 1000;

  int s = -2;
  int l = 2;
  int m = 2;

  /// The zero-based index of l among the harmonics of this s and m.
  int index() const { return l - lowest_l(s, m); }
  /// A at c = 0.
  long spherical_eigenvalue() const { return l * (l + 1L) - s * (s + 1L); }

  bool operator==(const HarmonicLabel&) const = default;
};

/// Throws BadInput unless max(|s|, |m|) <= l <= max_l and |s| <= 2.
void validate(const HarmonicLabel& label);

}  // namespace kerrball
