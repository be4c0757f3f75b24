// Finds the common zero of a radial and an angular condition. prove.cpp checks the result.
#pragma once

#include "kerrball/analytic/krawczyk.hpp"
#include "kerrball/tracking/guess.hpp"

namespace kerrball {

/// Returns a zero (omega, A) whose balls satisfy has_settled_digits(digits) and lie within the
/// guess's search radii. Otherwise throws Unproved, after work bounded by approx_cost().
Zero find_root(const AnalyticFunction& radial, const AnalyticFunction& angular,
               const ModeGuess& guess, long digits);

}  // namespace kerrball
