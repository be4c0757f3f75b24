// Compares excitation factors with published values, and tests identities of the amplitudes.
#pragma once

#include <string>

#include "kerrball/scattering/amplitudes.hpp"
#include "verify/comparison.hpp"

namespace kerrball::verify {

/// Compares a file of reference/published/excitation. Throws BadInput if it is malformed.
Comparison compare_published_excitation(const std::string& path, const Execution& execution);

/// The signature of scattering_amplitudes(). Tests pass perturbed versions.
using AmplitudeSource = std::function<Amplitudes(const HarmonicLabel&, const Spin&,
                                                 const ComplexRational&, long digits, CutSide)>;

/// Tests that the amplification is equal for s and -s, flux conservation, the symmetries, and that
/// B_inc vanishes at each mode with the derivative that the excitation factor implies.
Comparisons compare_scattering_identities(const std::vector<Case>& modes,
                                          const Execution& execution,
                                          const AmplitudeSource& source = scattering_amplitudes);

}  // namespace kerrball::verify
