// Guesses of the modes that accumulate near |a| = 1, one beside each pole of the Wronskian. There
// are too many to separate by power sums. Nothing is proved here.
#pragma once

#include <vector>

#include "kerrball/counting/zero_count.hpp"
#include "kerrball/tracking/guess.hpp"

namespace kerrball::counting {

/// Returns at most one guess per pole of `count` and eigenvalue of the cluster, all in its
/// rectangle.
std::vector<ModeGuess> approx_modes_near_poles(const ZeroCounter& counter, const ZeroCount& count);

}  // namespace kerrball::counting
