// Leaver's continued fraction for the spin-weighted spheroidal equation.
#pragma once

#include <optional>
#include <vector>

#include "kerrball/analytic/approx_recurrence.hpp"
#include "kerrball/kerr/condition.hpp"
#include "kerrball/kerr/labels.hpp"

namespace kerrball {

/// The recurrence of the series in 1 + cos(theta), at omega's precision.
Recurrence make_angular_recurrence(const Sector& sector, const Complex& omega,
                                   const Complex& separation);

/// The disc |r| <= 1/4, if it is proved to contain a_n/a_{n-1} of the minimal solution at
/// n = depth.
std::optional<Disc> enclose_angular_tail(const Recurrence& recurrence, long depth);

/// The angular fraction with its first denominators cleared. Inversion is unsuitable: at large l
/// and a omega, every inversion has poles exponentially close to its zeros.
class AngularFraction : public ModeCondition {
 public:
  AngularFraction(const Sector& sector, const Complex& omega, const Complex& separation);

  Complex enclose(const Complex& omega, const Complex& separation, Precision bits) const override;
  NearbyValues enclose_nearby(const NearbyPoints& points, Precision bits) const override;
  double approx_cost(Precision bits) const override;

 private:
  long approx_depth(Precision bits) const;

  Sector sector_;
  ApproxRecurrence centre_;
  /// The smallest depth at which the tail bound is valid at the centre.
  long min_depth_ = 2;
  /// Beyond this row every step is a contraction, so the remaining fraction has no nearby pole.
  long last_row_;
  /// Cumulative damping, in bits, of the first 0, 1, 2, ... rows after last_row_.
  std::vector<double> damping_bits_;
};

}  // namespace kerrball
