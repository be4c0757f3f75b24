// The inversion from a frequency and a damping time to a mass and a spin.
#pragma once

#include "verify/comparison.hpp"

namespace kerrball::verify {

/// Tests that the inversion of a mode, which is proved at one spin, contains its mass and spin.
Comparisons compare_remnant_inversion(const Execution& execution);

}  // namespace kerrball::verify
