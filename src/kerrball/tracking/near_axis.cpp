#include "kerrball/tracking/near_axis.hpp"

#include <algorithm>
#include <cmath>

#include "kerrball/analytic/newton_step.hpp"
#include "kerrball/angular/fraction.hpp"
#include "kerrball/ball/bounds.hpp"
#include "kerrball/radial/ode/equation.hpp"
#include "kerrball/radial/wronskian.hpp"
#include "kerrball/support/errors.hpp"

namespace kerrball::labelling {
namespace {

/// The two mode conditions on one side of the axis. A looping trajectory touches the axis at a pole
/// of the Wronskian, so the nearest pole is removed by multiplication.
class AxisEquations {
 public:
  AxisEquations(const Sector& sector, const ComplexPair& centre)
      : sector_(sector),
        radial_(make_wronskian_condition(sector, centre[0], centre[1])),
        angular_(sector, centre[0], centre[1]),
        pole_(std::lround(ode::compute_pole_offset(sector, centre[0]).approx().real())) {}

  /// The Newton correction from finite differences; `step` points away from the axis.
  ComplexPair compute_correction(const ComplexPair& z, const Complex& step, Precision bits) const {
    const ComplexPair f = evaluate(z[0], z[1], bits);
    const ComplexPair u = evaluate(z[0] + step, z[1], bits);
    const ComplexPair v = evaluate(z[0], z[1] + step, bits);
    const ComplexPair in_steps = compute_newton_correction<Complex>(
        {{{u[0] - f[0], v[0] - f[0]}, {u[1] - f[1], v[1] - f[1]}}}, f);
    return {step * in_steps[0], step * in_steps[1]};
  }

 private:
  ComplexPair evaluate(const Complex& omega, const Complex& separation, Precision bits) const {
    return {radial_->enclose(omega, separation, bits) *
                (ode::compute_pole_offset(sector_, omega) - pole_),
            angular_.enclose(omega, separation, bits)};
  }

  Sector sector_;
  std::unique_ptr<ModeCondition> radial_;
  AngularFraction angular_;
  long pole_;
};

/// The nearest exact point at least 2^-bits from the axis, with Re omega of the sign `sign`.
ComplexPair move_off_axis(const ModeGuess& guess, int sign, Precision bits, Precision precision) {
  const Real distance = max(guess.omega.real() * sign, power_of_two(-bits));
  return {Complex(distance * sign, guess.omega.imag()).at(precision).midpoint(),
          guess.separation.at(precision).midpoint()};
}

}  // namespace

// find_zero() is unsuitable: its iterates would cross the axis, the Wronskian's branch cut.
std::optional<ModeGuess> refine_near_axis(const Sector& sector, ModeGuess guess, int sign) try {
  constexpr double target_bits = 12;
  constexpr Precision first_bits = 32;
  const Complex start = guess.omega;
  const AxisEquations equations(sector, move_off_axis(guess, sign, first_bits, 128));
  for (Precision bits = first_bits; bits <= max_axis_bits; bits += bits / 2) {
    const Precision precision = 4 * bits + 64;
    const ComplexPair z = move_off_axis(guess, sign, bits, precision);
    const ComplexPair correction =
        equations.compute_correction(z, Complex(power_of_two(-bits) * sign), precision);
    if (!correction[0].is_finite() || !correction[1].is_finite()) continue;
    const Complex previous = guess.omega;
    guess.omega = (z[0] - correction[0]).midpoint();
    guess.separation = (z[1] - correction[1]).midpoint();
    if (!(std::abs((guess.omega - start).approx()) < guess.omega_search_radius)) break;
    const double log2_change =
        approx_log2((guess.omega - previous).inflated(correction[0].radius()));
    if (log2_change + target_bits < approx_log2(guess.omega.real())) return guess;
  }
  return std::nullopt;
} catch (const Unproved&) {
  return std::nullopt;
}

}  // namespace kerrball::labelling
