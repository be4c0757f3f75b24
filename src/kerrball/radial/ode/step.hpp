// Propagates a solution along a straight segment by a Taylor series.
#pragma once

#include "kerrball/radial/ode/equation.hpp"
#include "kerrball/radial/ode/solution_state.hpp"

namespace kerrball::ode {

/// Encloses z with a one-limb midpoint if that adds an error of about 2^-precision or less.
Complex shorten_midpoint(const Complex& z, Precision precision);

/// Returns an exact point within about 2^-32 step lengths of `to`, for which one of the three
/// factors of the Taylor recurrence has few bits. This saves a third of the multiplications.
Complex adjust_step_end(const Equation& equation, const Complex& from, const Complex& to);

/// Encloses at `to` every solution that `start` encloses, for every equation in the balls. The
/// target error is 2^-bits. Either end may be a narrow ball; the result is valid for all its
/// points.
SolutionState take_step(const Equation& equation, const SolutionState& start, const Complex& to,
                        Precision bits);

}  // namespace kerrball::ode
