// Evaluates two functions for Newton's method, adapts the guard bits of each, and enforces a work
// budget. It only chooses precisions and radii, and is not trusted.
#pragma once

#include <array>

#include "kerrball/analytic/newton.hpp"

namespace kerrball {

/// -log2 x, rounded down and clamped to [-10^6, 10^6].
long negative_log2(const Magnitude& x);

/// Estimates -log2 of the largest polydisc radius on which Krawczyk's test can succeed.
long estimate_curvature_bits(const ApproxInverse& inverse,
                             const std::array<Variation, 2>& variations);

/// Every evaluation throws Unproved once the budget is exhausted.
class ApproxSampler {
 public:
  ApproxSampler(const AnalyticFunction& f0, const AnalyticFunction& f1, const ZeroSearch& search);

  const Scale& scale() const { return scale_; }
  /// log2 of the ratio of max(1, |guess|) to the unit of the scale.
  long scale_offset_bits() const { return scale_offset_bits_; }

  std::array<PointValue, 2> evaluate_values(const ComplexPair& x, Precision bits);
  /// Uses at least `bits` bits, and more until the quotients exceed their rounding errors.
  Linearisation linearise(const ComplexPair& x, long step_bits, Precision bits);
  /// Shrinks a polydisc until the enclosure on it is finite. With `shrink`, continues while that
  /// improves an overestimated bound of the second derivatives.
  std::array<Variation, 2> enclose_variations(const ComplexPair& x, const ApproxInverse& inverse,
                                              bool shrink);

  /// Increases the guard bits of each function whose value has fewer than `bits` accurate bits.
  void update_guard_bits(const ApproxInverse& inverse, const PointValue& f0, const PointValue& f1,
                         Precision bits);
  /// Extends the budget when Krawczyk's test requires more bits than the requested digits.
  void extend_budget(Precision bits);

 private:
  double estimate_cost(Precision bits) const;
  /// Charges `count` evaluations of function i, and returns `bits` plus its guard bits.
  Precision charge_budget(int i, int count, Precision bits);
  Differences compute_differences(int i, const ComplexPair& x, long step_bits, Precision bits);
  Variation enclose_variation(int i, const ComplexPair& x, const ApproxInverse& inverse,
                              bool shrink);

  std::array<const AnalyticFunction*, 2> functions_;
  std::array<const char*, 2> names_;
  Scale scale_;
  std::array<long, 2> guard_bits_;
  std::array<long, 2> radius_bits_;
  long scale_offset_bits_;
  double remaining_budget_;
};

}  // namespace kerrball
