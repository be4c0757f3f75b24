// Error bounds and range enclosures of curves. See docs/proofs/python.md.
#pragma once

#include <span>
#include <vector>

#include "kerrball/curves/curve.hpp"

namespace kerrball::python {

/// Turns bounds on each part at the doubles `spins` into bounds on the modulus of the error, at
/// every spin of the curve that rounds to those doubles.
void include_spin_rounding(const Curve& curve, const SeriesSelector& series,
                           std::span<const double> spins, std::span<double> bounds);

/// At least the result of include_spin_rounding() at every spin.
double compute_max_error_bound(const Curve& curve, const SeriesSelector& series);

/// False if a radius exceeds 10^-digits max(1, |value|) on the whole of its piece.
bool may_have_digits(const Curve& curve, long digits);

/// A curve and an interval of spins within it.
struct CurveInterval {
  Curve curve;
  Rational from, to;
};

/// A ball that contains the mode at every spin of the intervals.
Complex enclose_range(const std::vector<CurveInterval>& intervals, const SeriesSelector& series);

}  // namespace kerrball::python
