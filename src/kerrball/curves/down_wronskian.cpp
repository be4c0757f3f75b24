#include "kerrball/curves/down_wronskian.hpp"

#include <algorithm>
#include <cmath>

#include "kerrball/radial/wide/approx_path.hpp"
#include "kerrball/scattering/radial_solutions.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball::curves {
namespace {

using wide::ScaledEquation;

/// Its solutions at z are the conjugates of those of `e` at conj z.
ScaledEquation conjugate_equation(const ScaledEquation& e) {
  return {e.power, conj(e.d), conj(e.p0), conj(e.p1), conj(e.p2), conj(e.q0)};
}

/// The principal logarithm: |log(c (1 + e)) - log c| <= -log(1 - |e|). The disc must lie in the
/// right half-plane.
DoubleDisc enclose_logarithm(const DoubleDisc& z) {
  if (!(z.real_lower() > 0)) return DoubleDisc::indeterminate();
  const Complex centre = Complex::from_double(z.centre, error_precision);
  const Real spread = log(1 - Real::from_double(z.radius, error_precision) / abs(centre));
  return DoubleDisc(log(centre)).inflated(DoubleDisc(spread).abs_upper());
}

// W(down, in) = (z (z + 1))^(1 - s) exp(phase) (y_down y_in' - y_in y_down'), in z = x / d.
Real bound_on_box(int s, const ScaledEquation& ingoing, const DoubleDisc& omega,
                  const PoleRange& poles, const wide::Path& conjugate_path) {
  if (conjugate_path.corners.empty()) return make_unbounded();
  const DoubleDisc z = std::conj(conjugate_path.corners.back());
  const Complex point = Complex::from_double(z.centre, error_precision);
  const DoubleDisc log_shifted(log(point + 1)), log_ratio(log(point + 1) - log(point));
  const DoubleDisc half_gap = ingoing.d * 0.5;
  const DoubleDisc delay =
      1 + half_gap + (enclose_logarithm(half_gap) + log_shifted) * 2 + z * ingoing.d;
  const DoubleDisc phase = times_i(omega * delay) * -2 + (1 - s - ingoing.p0) * log_ratio;
  if (!phase.is_finite()) return make_unbounded();
  const Moduli in = bound_series(ingoing.make_horizon_series(), z.abs_upper(), poles);
  const Moduli down = wide::bound_outgoing_moduli(conjugate_equation(ingoing), conjugate_path);
  return upper_abs(bound_bilinear_form(in, down, 0, 1) * pow(abs(point * (point + 1)), 1 - s) *
                   exp(Real::from_double(phase.real_upper(), error_precision)));
}

/// The part of log |(z (z + 1))^(1 - s) exp(phase)| that depends on z. It only selects the path.
double approx_log_factor(int s, const ScaledEquation& ingoing, std::complex<double> omega,
                         std::complex<double> z) {
  const std::complex<double> log_shifted = std::log(z + 1.0), log_z = std::log(z);
  const std::complex<double> log_ratio = log_shifted - log_z;
  return 2 * (omega * (2.0 * log_shifted + z * ingoing.d.centre)).imag() +
         (2.0 * (1 - s) * log_shifted - ingoing.p0.centre * log_ratio).real() +
         ingoing.p0.radius * std::abs(log_ratio);
}

}  // namespace

Real bound_down_wronskian(int s, int m, const PoleFreeWronskian& radial,
                          std::span<const ParameterBox> boundary) {
  Real max_bound = boundary.empty() ? make_unbounded() : Real();
  for (const ParameterBox& box : boundary) {
    check_interrupt();
    const ScaledEquation ingoing = ScaledEquation::make_ingoing(s, m, box);
    const auto estimate_cost = [&](std::complex<double> corner) {
      return approx_log_factor(s, ingoing, box.omega.centre, std::conj(corner));
    };
    const wide::Path path =
        wide::approx_path(conjugate_equation(ingoing), ingoing, radial.poles(), estimate_cost);
    Real bound = bound_on_box(s, ingoing, box.omega, radial.poles(), path);
    if (!bound.is_finite()) return bound;
    max_bound = upper_abs(max(max_bound, bound));
  }
  return max_bound;
}

Complex enclose_down_wronskian(const Sector& sector, const PoleFreeWronskian& radial,
                               const ComplexPair& point, Precision bits) {
  if (!is_certainly_positive(point[0].real())) return make_indeterminate();
  const scattering::Parameters parameters{point[0], point[1]};
  const scattering::RadialSolutions solutions(sector, parameters);
  Complex value;
  for (Precision requested = bits + 8, attempt = 0; attempt < 4; ++attempt) {
    value = solutions.wronskian_down_in(point[0], solutions.solve_down(parameters, requested),
                                        solutions.solve_in(parameters, requested), requested);
    const Precision accuracy = std::max(acb_rel_accuracy_bits(value.raw()), Precision{0});
    if (accuracy >= bits) break;
    requested += bits - accuracy + 8;
  }
  return value * radial.compute_pole_factor(sector.a, point[0]);
}

}  // namespace kerrball::curves
