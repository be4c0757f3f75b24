// The enclosure of one solution at one point.
#pragma once

#include "kerrball/ball/disc.hpp"

namespace kerrball::ode {

/// Errors in y'/y propagate through Moebius maps, which map discs to discs. This representation
/// cannot describe a solution at one of its zeros.
struct SolutionState {
  static SolutionState make_unbounded(const Complex& x) {
    return {x, {x, kerrball::make_unbounded()}, {x, kerrball::make_unbounded()}};
  }
  bool is_finite() const { return value.is_finite() && log_derivative.is_finite(); }

  Complex x;            ///< exact
  Disc value;           ///< y
  Disc log_derivative;  ///< y'/y
};

}  // namespace kerrball::ode
