// Trusted: see docs/proofs/fluxes.md for the source term.
#include "kerrball/scattering/flux.hpp"

#include <vector>

#include <fmt/format.h>

#include "kerrball/angular/function.hpp"
#include "kerrball/ball/decimal.hpp"
#include "kerrball/kerr/horizons.hpp"
#include "kerrball/scattering/real_axis.hpp"
#include "kerrball/scattering/real_separation.hpp"
#include "kerrball/scattering/refine.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/float_environment.hpp"

namespace kerrball {
namespace scattering {
namespace {

/// The indices of the list that enclose_flux_mode() returns.
enum FluxIndex {
  z_infinity_index,
  z_horizon_index,
  infinity_index,
  horizon_index,
  flux_ball_count
};

/// The source applied to a solution R is R(r) (constant + slope R'/R).
struct PointSource {
  Complex constant, slope;

  Complex apply(const AxisValue& solution) const {
    return constant + slope * solution.log_derivative;
  }
};

/// With D = d/dr - i K / Delta, the source is proportional to
///   -(S2 - 2 i a S1 / r) R - 2 i b S1 (D R - 2 R / r) + b^2 S (D^2 R - 2 D R / r),
/// where b = sqrt(r) - a. The outgoing equation gives Delta D^2 R = -p D R - q R.
PointSource compute_point_source(const Sector& sector, const Parameters& parameters, const Real& r,
                                 const Real& x, const TwoJet<Complex>& harmonic) {
  const ode::Equation equation =
      ode::make_outgoing_equation(sector, parameters.omega, parameters.separation, r.precision());
  const Real a = sector.a.ball(r.precision()), omega = parameters.omega.real();
  const Real delta = x * (x + equation.d), root = sqrt(r), b = root - a,
             beta = a * omega - sector.m;
  const auto& [s0, derivative, second_derivative] = harmonic;
  const Complex s1 = derivative + beta * s0;
  const Complex s2 = second_derivative + 2 * beta * derivative + (sqr(beta) - 2) * s0;
  const Complex slope = -2 * b * times_i(s1) - sqr(b) * s0 * (equation.p(x) / delta + 2 / r);
  const Complex constant =
      (2 * a + 4 * b) / r * times_i(s1) - s2 - sqr(b) * s0 * equation.q(x) / delta;
  const Real wave_number = ((sqr(r) + sqr(a)) * omega - a * sector.m) / delta;
  const Real spin_ratio = a / (r * root);
  const Real scale = -sqrt(Real::pi(r.precision()) / 2) * delta /
                     (sqr(r) * (1 + spin_ratio) * sqrt(1 - 3 / r + 2 * spin_ratio));
  return {scale * (constant - wave_number * times_i(slope)), scale * slope};
}

/// The alpha of flux_horizon = alpha |Z_horizon|^2 / (4 pi omega^2).
Real compute_horizon_weight(const Sector& sector, const Real& omega, const Real& separation) {
  const Precision precision = omega.precision();
  const Real a = sector.a.ball(precision), half_gap = horizon_half_gap(sector.a, precision);
  const Real area = 2 * (1 + half_gap), k = omega - sector.m * a / area, e = half_gap / (2 * area);
  const Real c = a * omega, lambda = separation + c * (c - 2 * sector.m),
             mixed = c * (sector.m - c);
  const Real starobinsky = (sqr(lambda + 2) + 4 * mixed) * (sqr(lambda) + 36 * mixed) +
                           (2 * lambda + 3) * 48 * c * (2 * c - sector.m) +
                           144 * sqr(omega * half_gap);
  return 256 * pow(area, 5) * k * (sqr(k) + 4 * sqr(e)) * (sqr(k) + 16 * sqr(e)) * pow(omega, 3) /
         starobinsky;
}

/// At |a| = 1, Z_horizon lacks the phase N.
std::vector<Complex> enclose_flux_mode(const CircularOrbit& orbit, const HarmonicLabel& label,
                                       Precision bits) {
  const Sector sector{label.s, label.m, orbit.a()};
  const Precision precision = get_parameter_precision(bits);
  const Real r = orbit.enclose_radius(precision), x = r - outer_horizon(sector.a, precision);
  const Real omega = label.m * orbit.enclose_frequency(precision);
  const Real c = sector.a.ball(precision) * omega;
  const Real separation = enclose_real_separation(label, c);
  std::vector<Complex> balls(flux_ball_count, make_indeterminate());
  if (!separation.is_finite() || !is_certainly_positive(x)) return balls;
  // The truncation error of a value is the square root of that of a coefficient.
  const auto harmonic = SpheroidalFunction::enclose(label, c, separation, label.l, 2 * precision);
  if (!harmonic) return balls;

  const Parameters parameters{omega, separation};
  const RealAxisSolutions solutions(sector, parameters, CutSide::none, {x}, bits);
  const AxisValue up = solutions.evaluate_up().front();
  const AxisValue in =
      solutions
          .evaluate_in(sector.a.is_extremal() ? Complex(1, precision)
                                              : compute_horizon_phase(sector, precision))
          .front();
  const PointSource source =
      compute_point_source(sector, parameters, r, x, harmonic->evaluate_jets_at({0}).front());
  const Complex mismatch = up.log_derivative - in.log_derivative;
  balls[z_infinity_index] = source.apply(in) / (up.value * mismatch);
  balls[z_horizon_index] = source.apply(up) / (in.value * mismatch);
  const Real divisor = 4 * Real::pi(precision) * sqr(omega);
  balls[infinity_index] = sqr(abs(balls[z_infinity_index])) / divisor;
  balls[horizon_index] = compute_horizon_weight(sector, omega, separation) *
                         sqr(abs(balls[z_horizon_index])) / divisor;
  return balls;
}

}  // namespace
}  // namespace scattering

void validate_flux_label(int l, int m) {
  validate(HarmonicLabel{-2, l, m});
  if (m == 0) throw BadInput("m = 0 does not radiate on a circular orbit: expected m != 0");
}

FluxMode prove_flux_mode(const CircularOrbit& orbit, int l, int m, long digits) {
  using namespace scattering;
  const FloatEnvironmentGuard float_environment;
  validate_flux_label(l, m);
  require_digits(digits);
  FluxMode mode{l, m};
  const std::vector<Complex> balls =
      refine_list_to_digits("an amplitude Z or a flux", digits, mode.cause, [&](Precision bits) {
        return enclose_flux_mode(orbit, {-2, l, m}, bits);
      });
  const auto is_proved = [&](FluxIndex index) {
    return !balls.empty() && is_refined(balls[index], digits);
  };
  if (is_proved(z_infinity_index)) mode.amplitude_infinity = balls[z_infinity_index];
  if (is_proved(infinity_index)) mode.flux_infinity = balls[infinity_index].real();
  if (is_proved(horizon_index)) mode.flux_horizon = balls[horizon_index].real();
  run_recording_failure(mode.cause, [&] {
    if (orbit.a().is_extremal())
      throw Unproved("Z_horizon is undefined at |a| = 1: the phase of R_in has no limit");
    if (is_proved(z_horizon_index)) mode.amplitude_horizon = balls[z_horizon_index];
  });
  return mode;
}

FluxMode reflect_flux_mode(FluxMode mode) {
  mode.m = -mode.m;
  for (std::optional<Complex>* amplitude : {&mode.amplitude_infinity, &mode.amplitude_horizon}) {
    if (*amplitude) *amplitude = mode.l % 2 == 0 ? conj(**amplitude) : -conj(**amplitude);
  }
  return mode;
}

}  // namespace kerrball
