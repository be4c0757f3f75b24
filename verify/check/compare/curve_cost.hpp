// Decides whether one curve is cheaper than a proof at each of a mode's spins.
#pragma once

#include <vector>

#include "kerrball/curves/prove.hpp"

namespace kerrball::check {

/// The interval on which a curve costs less than a proof at each of these spins, if there is one.
/// The spins are sorted. The costs are modelled, so the result is the same on every machine.
std::optional<CurveTask> find_cheaper_curve(const ModeLabel& label,
                                            const std::vector<const Spin*>& spins, long digits);

}  // namespace kerrball::check
