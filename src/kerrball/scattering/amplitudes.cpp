// B_inc = N W(in, up) / (2 i omega) and B_ref = N W(down, in) / (2 i omega), where the phase N
// gives R_in its normalisation. See docs/proofs/amplitudes.md.
#include "kerrball/scattering/amplitudes.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "kerrball/angular/eigenvalue.hpp"
#include "kerrball/ball/decimal.hpp"
#include "kerrball/kerr/horizons.hpp"
#include "kerrball/scattering/radial_solutions.hpp"
#include "kerrball/scattering/refine.hpp"
#include "kerrball/scattering/singularities.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/float_environment.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball {
namespace scattering {
namespace {

/// The amplitudes at one exact frequency. They share the solutions cached for the last precision.
class AmplitudeSolver {
 public:
  AmplitudeSolver(const Sector& sector, const ComplexRational& omega,
                  const SpheroidalEigenvalue& harmonic, const Complex& separation, CutSide side)
      : sector_(sector),
        omega_(omega),
        harmonic_(harmonic),
        solutions_(sector, {omega.ball(2 * error_precision), separation}, side) {}

  Complex enclose_incident(Precision bits) {
    return compute_horizon_phase(sector_, bits + 32) * enclose_unphased_incident(bits);
  }

  Complex enclose_reflected(Precision bits) {
    const CachedSolution& cached = get_cached_solution(bits);
    const Complex wronskian = solutions_.wronskian_down_in(
        cached.parameters.omega, solutions_.solve_down(cached.parameters, bits), cached.in, bits);
    return compute_horizon_phase(sector_, bits + 32) * wronskian /
           (2 * times_i(cached.parameters.omega));
  }

  /// By energy conservation it is minus the ratio of the horizon flux to the incoming flux
  /// (Teukolsky & Press 1974). This form has no cancellation, however small the result.
  Real enclose_amplification(Precision bits) {
    const Precision precision = bits + 32;
    const Real omega(omega_.re, precision);
    const Real d = horizon_gap(sector_.a, precision);
    const Real k = 2 * outer_horizon(sector_.a, precision) * omega -
                   sector_.m * sector_.a.ball(precision);  // times 2 r_+
    const auto compute_flux_factor = [&](int j) { return (sqr(k) + sqr(j * d / 2)) / sqr(omega); };
    Real flux = k / omega;
    for (int j = 1; j <= -sector_.s; ++j) flux *= compute_flux_factor(j);
    for (int j = 0; j < sector_.s; ++j) flux /= compute_flux_factor(j);
    return -flux / sqr(abs(enclose_unphased_incident(bits)));
  }

 private:
  struct CachedSolution {
    Precision bits;
    Parameters parameters;
    ode::SolutionState in;
    std::optional<Complex> incident = std::nullopt;
  };

  /// The step bounds amplify the radii of omega and A, so these need extra precision.
  CachedSolution& get_cached_solution(Precision bits) {
    if (!cache_ || cache_->bits != bits) {
      const Precision precision = bits + std::min(bits / 5 + 10, bits / 8 + 48);
      const Parameters parameters{omega_.ball(precision + count_denominator_bits(omega_.re)),
                                  harmonic_.enclose(precision)};
      cache_ = {bits, parameters, solutions_.solve_in(parameters, bits)};
    }
    return *cache_;
  }

  Complex enclose_unphased_incident(Precision bits) {
    CachedSolution& cached = get_cached_solution(bits);
    if (!cached.incident) {
      cached.incident =
          solutions_.wronskian_in_up(cached.parameters, cached.in,
                                     solutions_.solve_up(cached.parameters, bits), bits) /
          (2 * times_i(cached.parameters.omega));
    }
    return *cached.incident;
  }

  Sector sector_;
  ComplexRational omega_;
  const SpheroidalEigenvalue& harmonic_;
  RadialSolutions solutions_;
  std::optional<CachedSolution> cache_;
};

void enclose_amplitudes(Amplitudes& result, long digits, CutSide side) {
  const Sector sector{result.label.s, result.label.m, result.a};
  const ComplexRational& omega = result.omega;
  require_off_cuts(sector, omega, side);
  const SpheroidalEigenvalue harmonic(result.label, result.a.exact() * omega);
  result.separation = harmonic.enclose(digits_to_bits(digits) + 4);
  if (omega.is_real() && is_at_threshold(sector, omega)) result.amplification = Real();
  require_off_poles(sector, omega);

  AmplitudeSolver solver(sector, omega, harmonic, *result.separation, side);
  if (omega.is_real() && !result.amplification) {
    run_recording_failure(result.cause, [&] {
      result.amplification = refine_to_digits("the amplification", digits, [&](Precision bits) {
                               return Complex(solver.enclose_amplification(bits));
                             }).real();
    });
  }
  require_phase(sector);
  run_recording_failure(result.cause, [&] {
    result.incident = refine_to_digits(
        "B_inc", digits, [&](Precision bits) { return solver.enclose_incident(bits); });
  });
  require_off_upper_cut(omega, side);
  result.reflected = refine_to_digits(
      "B_ref", digits, [&](Precision bits) { return solver.enclose_reflected(bits); });
}

}  // namespace
}  // namespace scattering

void validate_frequency(const ComplexRational& omega) {
  const Rational size = std::max(abs(omega.re), abs(omega.im));
  if (size.sign() == 0) return;
  if (size <= Amplitudes::max_omega &&
      size >= Rational::power_of_ten(Amplitudes::min_omega_exponent))
    return;
  throw BadInput(
      fmt::format("omega = {} is out of range: expected 1e{} <= max(|Re omega|, |Im omega|) <= {}",
                  quote(omega.to_string()), Amplitudes::min_omega_exponent, Amplitudes::max_omega));
}

Amplitudes scattering_amplitudes(const HarmonicLabel& label, const Spin& a,
                                 const ComplexRational& omega, long digits, CutSide side) {
  const FloatEnvironmentGuard float_environment;
  validate(label);
  validate_frequency(omega);
  require_digits(digits);
  Amplitudes result{label, a, omega};
  scattering::run_recording_failure(result.cause,
                                    [&] { scattering::enclose_amplitudes(result, digits, side); });
  return result;
}

}  // namespace kerrball
