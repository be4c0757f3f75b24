// Guesses for modes whose sign of Re omega cannot be determined in double precision.
#pragma once

#include <optional>

#include "kerrball/kerr/labels.hpp"
#include "kerrball/tracking/guess.hpp"

namespace kerrball::labelling {

inline constexpr Precision max_axis_bits = 512;

/// Refines Re omega to a few digits, using functions continued from the side where Re omega has the
/// sign `sign`; a result of the opposite sign is a root behind the axis. Returns nullopt if
/// |Re omega| is below about 2^-max_axis_bits or the root is not found. Not a proof.
std::optional<ModeGuess> refine_near_axis(const Sector& sector, ModeGuess guess, int sign);

}  // namespace kerrball::labelling
