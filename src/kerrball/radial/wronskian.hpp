// The radial condition as a Wronskian of two solutions. See docs/proofs/wronskian.md.
#pragma once

#include <memory>

#include "kerrball/kerr/condition.hpp"
#include "kerrball/kerr/labels.hpp"

namespace kerrball {

/// Returns a function that vanishes exactly where the ingoing solution is a multiple of the
/// outgoing one. It is defined on the principal sheet for Re omega != 0, except on the cut below
/// omega = m/2 at a = 1 and at the poles of the horizon series at a < 1. It is tuned for a
/// neighbourhood of (omega, separation) but valid everywhere. Throws Unproved if no route exists at
/// that point.
std::unique_ptr<ModeCondition> make_wronskian_condition(const Sector& sector, const Complex& omega,
                                                        const Complex& separation);

/// One value of that function, without estimating the cost of others. May throw Unproved.
Complex enclose_wronskian(const Sector& sector, const Complex& omega, const Complex& separation,
                          Precision bits);

}  // namespace kerrball
