// Assigns labels to approximate modes: checked, not proved. See docs/reference/labels.md.
#pragma once

#include <complex>
#include <optional>
#include <vector>

#include "kerrball/kerr/labels.hpp"
#include "kerrball/support/parallel.hpp"
#include "kerrball/tracking/guess.hpp"

namespace kerrball {

/// An externally supplied approximation of a mode.
struct ApproxMode {
  std::complex<double> omega;
  /// If A is absent or yields no mode, every l is tried and the nearest mode is selected.
  std::optional<std::complex<double>> separation = std::nullopt;
  /// The maximum distance from omega to an accepted mode.
  double tolerance = 1e-2;
};

/// Returns a guess for prove_mode() near `approx`, or nullopt if no mode is found.
std::optional<ModeGuess> refine_approx_mode(const Sector& sector, const ApproxMode& approx);

struct IdentifiedMode {
  ModeGuess guess;  ///< as from refine_approx_mode()
  /// The label that locate_mode() maps to this mode, if one was established.
  std::optional<ModeLabel> label;
  /// The label's l and branch. Without a label, l is that of the angular eigenvalue continued from
  /// a omega = 0 along a straight line, and the branch follows from the sign of Re omega.
  std::optional<int> l;
  Branch branch = Branch::prograde;  ///< prograde or retrograde
};

/// Refines each approximate mode and tracks it back to a = 0; nullopt where no mode is found.
std::vector<std::optional<IdentifiedMode>> identify_modes(const Sector& sector,
                                                          const std::vector<ApproxMode>& modes,
                                                          const Execution& execution = {});

}  // namespace kerrball
