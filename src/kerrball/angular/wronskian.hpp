// The angular condition as a function that is entire in c = a omega and A: the Wronskian, at x = 0,
// of the solutions that are bounded at x = -1 and at x = 1. It vanishes exactly where A is an
// eigenvalue, of any l. See docs/proofs/wide-sets.md.
#pragma once

#include <span>

#include "kerrball/kerr/parameter_box.hpp"

namespace kerrball {

/// Encloses the Wronskian on narrow balls. The target error is 2^-bits times the largest term.
Complex angular_wronskian(int s, int m, const Complex& c, const Complex& separation,
                          Precision bits);

/// An upper bound of its modulus on all the boxes. Not finite on failure.
Real bound_angular_wronskian(int s, int m, std::span<const ParameterBox> boxes);

}  // namespace kerrball
