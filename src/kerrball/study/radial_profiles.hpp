// Radial solutions for lists of labels, spins and frequencies. See docs/guides/fluxes.md.
#pragma once

#include <vector>

#include "kerrball/scattering/radial_profile.hpp"
#include "kerrball/study/scatter.hpp"

namespace kerrball {

/// One profile for each wave of `waves`, in the order of certified_amplitudes(). Throws BadInput
/// before any computation.
std::vector<RadialProfile> prove_radial_profiles(const ScatterRequest& waves,
                                                 const std::vector<Rational>& radii,
                                                 const Execution& execution = {});

}  // namespace kerrball
