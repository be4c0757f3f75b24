// Identities of the radial solutions and of the fluxes from circular orbits.
#pragma once

#include <functional>

#include "kerrball/scattering/flux.hpp"
#include "kerrball/scattering/radial_profile.hpp"
#include "verify/comparison.hpp"

namespace kerrball::verify {

/// The functions under test. Tests pass perturbed versions.
struct FluxSources {
  std::function<RadialProfile(const HarmonicLabel&, const Spin&, const ComplexRational&,
                              const std::vector<Rational>&, long, CutSide)>
      profile = prove_radial_profile;
  std::function<FluxMode(const CircularOrbit&, int, int, long)> mode = prove_flux_mode;
};

/// Tests that the Wronskian is 2 i omega B_inc at every radius, the sign of the horizon flux, and
/// that the total flux approaches the post-Newtonian series.
Comparisons compare_flux_identities(const Execution& execution, const FluxSources& sources = {});

}  // namespace kerrball::verify
