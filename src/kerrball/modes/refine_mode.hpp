// Refines a proved mode to more digits.
#pragma once

#include <optional>

#include "kerrball/modes/prove.hpp"

namespace kerrball {

/// Whether `inner` lies in `outer`, which contains exactly one mode, so both enclose the same one.
bool is_contained_in(const KerrEnclosure& inner, const KerrEnclosure& outer);

/// Encloses the same mode in balls that satisfy has_digits(digits). Throws Unproved.
KerrEnclosure refine_mode(const KerrEnclosure& mode, long digits,
                          std::optional<Method> method = std::nullopt);

/// Proves a mode from `guess`; returns nullopt unless it lies in `mode`. Throws Unproved on
/// failure.
std::optional<KerrEnclosure> reprove_mode(const KerrEnclosure& mode, const ModeGuess& guess,
                                          const ProofOptions& options);

}  // namespace kerrball
