// Leaver's continued fraction for the radial Teukolsky equation (Proc. R. Soc. A 402, 285, 1985).
#pragma once

#include <optional>
#include <utility>

#include "kerrball/analytic/recurrence.hpp"
#include "kerrball/kerr/condition.hpp"
#include "kerrball/kerr/labels.hpp"
#include "kerrball/radial/leaver/approx_depth.hpp"

namespace kerrball::leaver {

/// a, b = sqrt(1 - a^2) and 1 / b.
struct SpinBalls {
  SpinBalls(const Spin& spin, Precision precision);
  Complex a, b, inverse_b;
};

/// The recurrence of the series in (r - r_+) / (r - r_-), for |a| < 1, at omega's precision.
Recurrence make_radial_recurrence(const Sector& sector, const Complex& omega,
                                  const Complex& separation);

/// The u for which the solutions of that recurrence scale as exp(-+2 u sqrt n). Re u > 0 off the
/// branch cut, which is the negative imaginary axis of omega.
Complex compute_radial_decay(const Sector& sector, const Complex& omega);

/// The radial fraction, with the inversion index chosen for the given centre.
class RadialFraction : public ModeCondition {
 public:
  /// Throws Unproved if |a| = 1 or omega lies on the branch cut.
  RadialFraction(const Sector& sector, const Complex& omega, const Complex& separation);

  Complex enclose(const Complex& omega, const Complex& separation, Precision bits) const override;
  NearbyValues enclose_nearby(const NearbyPoints& points, Precision bits) const override;
  double approx_cost(Precision bits) const override;

 private:
  /// Returns a depth >= `min_depth` at which a series for `order_bits` gives F to `bits`, and the
  /// enclosure of the ratio at that depth. Returns nullopt if a hypothesis of the fraction may
  /// fail.
  template <class Ball>
  std::optional<std::pair<long, DiscOf<Ball>>> enclose_tail(const RecurrenceOf<Ball>& recurrence,
                                                            const Complex& u, Precision bits,
                                                            Precision order_bits,
                                                            long min_depth) const;
  std::optional<NearbyValues> enclose_with_shared_tail(const NearbyPoints& points,
                                                       Precision bits) const;
  /// Returns a depth <= `depth` and the enclosure of the ratio at that depth.
  template <class Ball>
  std::pair<long, DiscOf<Ball>> propagate_at_low_precision(const RecurrenceOf<Ball>& recurrence,
                                                           long depth, const DiscOf<Ball>& tail,
                                                           Precision bits) const;
  template <class Ball>
  Complex enclose_in(const SpinBalls& spin, const Complex& omega, const Complex& separation,
                     Precision bits) const;

  Sector sector_;
  SpinBalls spin_;
  DepthPlanner plan_;
};

}  // namespace kerrball::leaver
