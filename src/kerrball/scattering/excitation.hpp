// The excitation factor of a mode. See docs/guides/scattering.md.
#pragma once

#include "kerrball/modes/prove.hpp"

namespace kerrball {

/// Encloses B = B_ref / (2 omega dB_inc/domega) at the mode, where A depends on omega. The radius
/// is at most 10^-(digits+2) |B| for any accuracy of `mode`. Throws Unproved, or BadInput if
/// `digits` is out of range.
Complex excitation_factor(const KerrEnclosure& mode, long digits);

}  // namespace kerrball
