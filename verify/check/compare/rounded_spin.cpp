#include "verify/check/compare/rounded_spin.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "verify/check/compare/locate.hpp"

namespace kerrball::check {
namespace {

/// Solves omega(a + shift) = omega(a) + error for a real shift, along chords from a.
struct SpinFit {
  RowResult* result;
  std::complex<double> error;
  double max_shift;
  /// A shorter chord would be dominated by the error of the guesses.
  double min_chord;
  /// The end of the next chord, relative to a.
  double probe;
};

Rational round_to_decimal(double x, int significant) {
  return Rational::parse(fmt::format("{:.{}e}", x, significant - 1));
}

std::optional<SpinFit> start_fit(RowResult& result) {
  if (!result.is_frequency_wrong || result.match || !result.names_mode()) return std::nullopt;
  const Complex& reference_omega = result.reference.value().omega();
  const std::complex<double> error =
      (result.omega(reference_omega.precision() + 64) - reference_omega).approx();
  const double distance_to_extremal = (1 - abs(result.a.exact())).approx();
  const Conventions& conventions = result.conventions;
  const double scale = conventions.is(ConventionKind::spin_units, "unscaled")
                           ? 1 / result.row->mass.value().approx()
                       : conventions.is_default(ConventionKind::spin_units) ? 1
                                                                            : 2;
  const double spin_ulp = scale * result.row->a.value().ulp().approx();
  // An empirical upper bound of |d omega / da|.
  const double max_derivative =
      10 * (1 + std::abs(reference_omega.approx())) / std::sqrt(distance_to_extremal + 1e-30);
  if (!(std::abs(error) > 3 * result.approx_rounding() &&
        std::abs(error) < max_derivative * spin_ulp)) {
    return std::nullopt;
  }
  const double chord = 1e-4 * std::max(distance_to_extremal, 1e-3 * spin_ulp);
  return SpinFit{&result, error, spin_ulp, chord, result.a.sign() > 0 ? -chord : chord};
}

/// Returns whether another chord is needed.
bool advance_fit(SpinFit& fit, const ModeGuess& chord_end) {
  RowResult& result = *fit.result;
  const std::complex<double> derivative =
      (chord_end.omega - result.reference.value().omega()).approx() / fit.probe;
  const double shift = (fit.error / derivative).real();
  if (!(std::abs(shift) < 3 * fit.max_shift)) return false;
  if (std::abs(shift) > fit.min_chord && std::abs(shift - fit.probe) > 3e-3 * std::abs(shift)) {
    fit.probe = shift;
    return true;
  }
  const double residual = std::abs(fit.error - derivative * shift);
  if (shift != 0 && std::abs(shift) < fit.max_shift &&
      residual < std::abs(fit.error) / 100 + result.approx_rounding()) {
    const Rational step = round_to_decimal(shift, 2);
    const long decimals = std::max(0L, 1 - decimal_exponent(abs(step)));
    result.fitted_spin = (result.a.exact() + step).to_fixed(decimals);
    result.notes.push_back("consistent with a rounded spin: a = " + result.fitted_spin);
  }
  return false;
}

}  // namespace

void fit_rounded_spins(const std::vector<RowResult*>& results, const Execution& execution) {
  constexpr int max_chord_count = 8;
  std::vector<SpinFit> fits;
  for (RowResult* result : results) {
    if (const auto fit = start_fit(*result)) fits.push_back(*fit);
  }
  for (int chord = 0; chord < max_chord_count && !fits.empty(); ++chord) {
    std::vector<ModeTarget> targets;
    for (SpinFit& fit : fits) {
      const Rational& a = fit.result->a.exact();
      const Rational end =
          std::clamp(a + round_to_decimal(fit.probe, 6), Rational(-1), Rational(1));
      fit.probe = (end - a).approx();
      // The branch keeps its sign of Re omega if the chord crosses a = 0.
      targets.push_back({to_signed_branch(fit.result->label, fit.result->a), Spin(end)});
    }
    const std::vector<LocatedMode> located = locate_targets(targets, execution);
    std::vector<SpinFit> unfinished;
    for (std::size_t i = 0; i < fits.size(); ++i) {
      const auto& guess = located[i].guess;
      if (guess && advance_fit(fits[i], *guess)) unfinished.push_back(fits[i]);
    }
    fits = std::move(unfinished);
  }
}

}  // namespace kerrball::check
