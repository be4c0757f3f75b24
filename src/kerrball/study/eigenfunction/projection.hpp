// An eigenfunction's coefficients on spin-weighted harmonics.
#pragma once

#include <string_view>
#include <vector>

#include "kerrball/collocation/chebyshev_series.hpp"
#include "kerrball/modes/prove.hpp"

namespace kerrball {

inline constexpr int max_spheroidal_harmonics = 200;

enum class Basis { spherical, spheroidal };

inline std::string_view to_string(Basis basis) {
  return basis == Basis::spherical ? "spherical" : "spheroidal";
}

struct Projection {
  Basis basis = Basis::spherical;
  int l = 0;
  /// The eigenvalue A of the harmonic.
  Complex separation;
  /// The integral over x of (1 + x)^(|m - s|/2) (1 - x)^(|m + s|/2) Phi B_l, with no conjugate.
  Complex coefficient;
  /// The same, scaled so that the squared moduli sum to 1 and the mode's own l is positive.
  Complex normalised = {};
};

/// Projects amplitude * angular(x) on as many harmonics as it has terms. Spheroidal harmonics use a
/// omega of the Kerr mode, and the one with the mode's A is assigned `l`. Throws Unproved.
std::vector<Projection> project_on_harmonics(const ChebyshevSeries& angular,
                                             const Complex& amplitude, Basis basis,
                                             const KerrEnclosure& mode, int l);

}  // namespace kerrball
