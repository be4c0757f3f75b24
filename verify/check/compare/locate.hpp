// Locates the modes of many rows, with one continuation per mode.
#pragma once

#include "kerrball/modes/find.hpp"

namespace kerrball::check {

struct ModeTarget {
  ModeLabel label;
  Spin a;
};

/// The label with its branch named as regular or mirror.
ModeLabel to_signed_branch(ModeLabel label, const Spin& a);

/// One result per target. A label that is out of range gives a cause, not an exception.
std::vector<LocatedMode> locate_targets(const std::vector<ModeTarget>& targets,
                                        const Execution& execution);

/// The distance of the guess from a frequency; infinity if there is no guess.
double approx_distance(const LocatedMode& located, std::complex<double> omega);

}  // namespace kerrball::check
