// Subdivides an interval of spins adaptively and proves a piece on each subinterval.
#pragma once

#include <optional>
#include <string>

#include "kerrball/curves/chain.hpp"
#include "kerrball/curves/curve.hpp"
#include "kerrball/support/parallel.hpp"

namespace kerrball::curves {

/// Spins from `start` to `end`, in either direction, and on one side of a = 0.
struct SpinPath {
  Rational start, end;
  long digits = 0;
  CurveQuantities quantities = {};
};

/// The nearest nonzero default breakpoint that is at least as far from 0 as `a`.
Rational get_next_breakpoint(const Rational& a);

/// Adds the pieces of `path` to `chain`, for a label on the regular branch. It stops after passing
/// `stop_spin`, if given, which does not change the earlier pieces. Returns the cause of a failure,
/// or an empty string.
std::string extend_chain(Chain& chain, const ModeLabel& label, const SpinPath& path,
                         const Execution& execution,
                         const std::optional<Rational>& stop_spin = std::nullopt);

}  // namespace kerrball::curves
