// From a mode's label, frequency and damping time to the mass and spin of the black hole. See
// docs/guides/remnant.md.
#pragma once

#include <vector>

#include "kerrball/curves/remnant_enclosure.hpp"
#include "kerrball/support/parallel.hpp"

namespace kerrball {

inline constexpr int max_remnant_digits = 100;

struct RemnantRequest {
  ModeLabel label;
  RingdownMeasurement measurement;
  RationalInterval spins = {0, Rational(999, 1000)};
  /// The relative accuracy of each mass and spin, where the measurement has no error bars.
  long digits = 30;
};

struct RemnantSearch {
  /// A coarse curve on the spins that were searched. Its cause is set if it is incomplete.
  Curve curve;
  /// In ascending order of spin. The curve's range has no solution outside them.
  std::vector<Remnant> remnants;
};

/// Throws BadInput if the request is out of range, or if the branch has no frequency of that sign.
/// Failed proofs are reported in the causes.
RemnantSearch prove_remnants(const RemnantRequest& request, const Execution& execution = {});

}  // namespace kerrball
