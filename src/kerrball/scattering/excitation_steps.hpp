// Encloses an excitation factor with given difference steps. See docs/proofs/excitation.md.
#pragma once

#include "kerrball/modes/prove.hpp"

namespace kerrball::scattering {

/// The steps of the central differences are 2^-bits times the radius of Cauchy's estimate.
struct DifferenceSteps {
  long radial_bits;   ///< for the Wronskian
  long angular_bits;  ///< for dA/domega
};

/// The result contains B for any steps, or is not finite. `bits` is the precision of the samples.
Complex enclose_excitation_with_steps(const KerrEnclosure& mode, Precision bits,
                                      const DifferenceSteps& steps);

}  // namespace kerrball::scattering
