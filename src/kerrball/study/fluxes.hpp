// Fluxes for lists of modes and circular orbits, with their sums. See docs/guides/fluxes.md.
#pragma once

#include <optional>
#include <vector>

#include "kerrball/scattering/flux.hpp"
#include "kerrball/support/parallel.hpp"

namespace kerrball {

struct FluxRequest {
  std::vector<int> l = {};
  std::vector<int> m = {};  ///< if empty, every m != 0
  std::vector<Spin> spins = {};
  std::vector<OrbitRadius> radii = {};
  long digits = 30;
};

/// A geometric extrapolation of the flux in the modes beyond the largest l. It is not a bound. The
/// value is a point in Real because it can be below the range of a double.
struct TailEstimate {
  Real approx_flux;
};

/// One of the two fluxes, summed over the modes of a request.
struct FluxSum {
  std::optional<Real> listed = std::nullopt;  ///< missing if a term is
  /// Missing unless the two largest l are consecutive, have every m, and have a decreasing flux.
  std::optional<TailEstimate> tail = std::nullopt;
};

struct OrbitFluxes {
  CircularOrbit orbit;
  std::vector<FluxMode> modes = {};
  FluxSum infinity = {}, horizon = {};
};

/// One result for each spin and radius, in that order. Its modes are ordered by l and m, without
/// those with m = 0, |m| > l or l < 2. Throws BadInput before any computation.
std::vector<OrbitFluxes> prove_fluxes(const FluxRequest& request, const Execution& execution = {});

}  // namespace kerrball
