// Gravitational radiation from a point mass on a circular equatorial orbit, one (l, m) at a time.
// See docs/guides/fluxes.md.
#pragma once

#include <optional>
#include <string>

#include "kerrball/scattering/orbit.hpp"

namespace kerrball {

/// For M = 1 and a particle of mass 1. psi_4 (r - i a cos(theta))^4 is the sum over l and m of
/// Z R(r) S(theta) exp(i m phi - i omega t), with omega = m Omega and 2 pi int S^2 sin(theta) = 1.
struct FluxMode {
  int l = 2;
  int m = 2;

  std::optional<Complex> amplitude_infinity = std::nullopt;  ///< Z of R_up, outside the orbit
  std::optional<Complex> amplitude_horizon = std::nullopt;   ///< Z of R_in, inside the orbit
  /// The energy fluxes of this signed m.
  std::optional<Real> flux_infinity = std::nullopt;
  std::optional<Real> flux_horizon = std::nullopt;
  std::string cause = {};  ///< the reason if a value is missing; otherwise empty
};

/// Throws BadInput unless 2 <= l <= 1000 and 0 < |m| <= l.
void validate_flux_label(int l, int m);

/// Encloses each quantity that exists and can be proved, with a relative radius of at most
/// 10^-(digits+2). Throws BadInput, but not Unproved.
FluxMode prove_flux_mode(const CircularOrbit& orbit, int l, int m, long digits = 30);

/// The mode (l, -m), which has the amplitudes (-1)^l conj(Z) and the same fluxes.
FluxMode reflect_flux_mode(FluxMode mode);

}  // namespace kerrball
