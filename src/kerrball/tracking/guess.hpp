// The starting point of a Kerr mode proof.
#pragma once

#include "kerrball/ball/complex.hpp"

namespace kerrball {

/// An unproved approximation of a mode. The radii of the balls are ignored.
struct ModeGuess {
  Complex omega;       ///< M omega
  Complex separation;  ///< A
  /// A proof is rejected if its mode is further than this from the guess in omega or in A, since
  /// the iteration has then converged to a neighbouring mode.
  double omega_search_radius = 0;
  double separation_search_radius = 0;
};

}  // namespace kerrball
