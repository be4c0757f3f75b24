// Solutions of the radial equation as convergent series, with bounds of their tails.
#pragma once

#include <vector>

#include "kerrball/ball/fast_ball.hpp"
#include "kerrball/radial/ode/equation.hpp"

namespace kerrball::projection {

/// Calls `function` with a type of complex discs that has at least `precision` bits.
auto dispatch_disc(Precision precision, const auto& function) {
  return dispatch_fast_ball<Disc, 2, 3, 4, 7>(precision, function);
}

struct PowerSeries {
  /// Bounds the modulus for |t| <= 1.
  Magnitude bound_modulus() const;
  /// The values at t. They are not finite unless |t| <= 1 or `tail` is 0.
  std::vector<Complex> evaluate(const std::vector<Complex>& points, Precision precision) const;

  std::vector<Complex> coefficients;
  Magnitude tail = {};  ///< bounds the sum of the moduli of the omitted coefficients
};

/// y(centre + scale t) / y(centre), for every solution with y'/y in `log_derivative` at the centre.
/// The tail is finite if `scale` is below about 0.35 of the distance to the nearer singular point.
PowerSeries expand_regular_solution(const ode::Equation& equation, const Complex& centre,
                                    const Complex& log_derivative, const Real& scale,
                                    Precision precision);

/// y(radius t) for the solution that is 1 at x = 0, accurate to `precision` for |t| <= 1/4. The
/// tail is finite if radius <= d / 2 and the series has no pole.
PowerSeries expand_horizon_solution(const ode::Equation& equation, const Real& radius,
                                    Precision precision);

}  // namespace kerrball::projection
