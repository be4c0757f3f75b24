// The spherical-spheroidal mixing of a Kerr mode. See docs/guides/harmonics.md.
#pragma once

#include <optional>

#include "kerrball/angular/harmonic.hpp"
#include "kerrball/modes/prove.hpp"

namespace kerrball {

/// Encloses the coefficients of the mode's angular function, at c = a omega and the mode's A, for
/// l' <= l_max (default l + 8). Each satisfies has_digits(digits). `l` only selects the coefficient
/// that is made positive. Throws BadInput or Unproved.
Mixing mixing_coefficients(const KerrEnclosure& mode, int l,
                           std::optional<int> l_max = std::nullopt, long digits = 30);

}  // namespace kerrball
