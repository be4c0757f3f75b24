// The excitation factor of a mode on one piece of a curve. See docs/proofs/curve-quantities.md.
#pragma once

#include <array>

#include "kerrball/curves/bounded_series.hpp"
#include "kerrball/curves/piece.hpp"

namespace kerrball::curves {

/// Tuning parameters. They affect only whether the proof succeeds.
struct ExcitationPlan {
  long degree = 1;
  long step_bits = 0;           ///< differences are taken with the step 2^-step_bits
  Precision precision = 0;      ///< of the nodes and of the centre's values
  Precision relative_bits = 0;  ///< the target accuracy of each factor
  std::array<Accuracy, 2> accuracy;
};

/// B = numerator / denominator at every t of the piece.
struct ExcitationFraction {
  BoundedSeries numerator, denominator;
};

/// `tube` must have been proved for `neighbourhood`. Throws Unproved.
ExcitationFraction enclose_excitation_fraction(const NeighbourhoodBounds& neighbourhood,
                                               const Tube& tube, const ExcitationPlan& plan);

/// Divides by interpolation, and bounds the error. Throws Unproved if the denominator may vanish.
BoundedSeries divide_fraction(const ExcitationFraction& fraction, const ExcitationPlan& plan);

}  // namespace kerrball::curves
