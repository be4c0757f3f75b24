// Leaver's radial recurrence run backward, in double or multiple precision, without error bounds.
#pragma once

#include "kerrball/tracking/approx.hpp"

namespace kerrball::labelling {

/// A_n = (n + 1)(n + alpha), C_n = (n + beta)(n + gamma), A_n + B_n + C_n = slope n + offset.
struct LeaverCoefficients {
  ComplexDouble alpha, beta, gamma, slope, offset;
};

/// a_n and a_(n+1) - a_n, both divided by 2^exponent.
struct LeaverState {
  ComplexDouble value;
  ComplexDouble difference;
  long exponent = 0;
};

/// Advances the state from n = `from` down to n = `to`, without dividing by C_n.
LeaverState run_backward(const LeaverCoefficients& c, LeaverState state, long from, long to);

/// The same down to n = -1, at a precision of `bits`. The result's `difference` is not computed.
LeaverState run_backward_multiprecision(const LeaverCoefficients& c, const LeaverState& state,
                                        long from, long bits);

}  // namespace kerrball::labelling
