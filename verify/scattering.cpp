#include "verify/scattering.hpp"

#include <fmt/format.h>

#include "kerrball/ball/bounds.hpp"
#include "kerrball/ball/decimal.hpp"
#include "kerrball/ball/relative.hpp"
#include "kerrball/scattering/excitation.hpp"
#include "kerrball/study/modes.hpp"
#include "kerrball/support/errors.hpp"

namespace kerrball::verify {
namespace {

constexpr long identity_digits = 30;

struct Wave {
  HarmonicLabel label;
  Spin a;
  ComplexRational omega;

  std::string name() const {
    return fmt::format("s = {}, (l, m) = ({}, {}), a = {}, omega = {}", label.s, label.l, label.m,
                       a.to_string(), omega.to_string());
  }
};

/// Each spin weight; inside the superradiant band and outside; negative m, a and omega.
std::vector<Wave> get_standard_waves(bool with_complex) {
  const auto wave = [](int s, int l, int m, const char* a, const char* omega) {
    return Wave{{s, l, m}, Spin::parse(a), ComplexRational::parse(omega)};
  };
  std::vector<Wave> waves = {wave(-2, 2, 2, "0.9", "0.5"),     wave(2, 3, -1, "0.6", "0.7"),
                             wave(-1, 1, 1, "0.99", "0.4"),    wave(1, 2, 2, "-0.999", "-0.9"),
                             wave(0, 1, 1, "0.99", "0.3"),     wave(-2, 2, 0, "0", "0.4"),
                             wave(-2, 5, 4, "0.999999", "1.9")};
  if (with_complex) {
    waves.insert(waves.end(),
                 {wave(-2, 2, 2, "0.9", "0.3-1.5i"), wave(1, 3, -2, "0.5", "-1+0.4i")});
  }
  return waves;
}

Amplitudes require_amplitudes(const AmplitudeSource& source, const Wave& wave,
                              long digits = identity_digits) {
  Amplitudes found = source(wave.label, wave.a, wave.omega, digits, CutSide::none);
  if (!found.cause.empty()) throw Unproved(wave.name() + ": " + found.cause);
  return found;
}

/// The ratio of outgoing to incoming flux at infinity, minus 1 (Teukolsky & Press 1974). `constant`
/// is the squared modulus of the Teukolsky-Starobinsky constant.
Real compute_amplification_at_infinity(const Amplitudes& wave) {
  const Precision precision = digits_to_bits(identity_digits) + 32;
  const int s = wave.label.s, m = wave.label.m;
  const Real omega(wave.omega.re, precision);
  const Real c = wave.a.ball(precision) * omega;
  const Real q = wave.separation.value().real() + c * (c - 2 * m) + s * (s + 1);
  const Real mixed = c * (m - c);
  Real constant = s == 0 ? Real(1, precision) : sqr(q) + 4 * mixed;
  if (std::abs(s) == 2) {
    constant = constant * (sqr(q - 2) + 36 * mixed) + (2 * q - 1) * 48 * c * (2 * c - m) +
               144 * (sqr(omega) - sqr(c));
  }
  const Real weight = constant / pow(2 * omega, 4L * std::abs(s));
  const Real ratio = sqr(abs(wave.reflected.value() / wave.incident.value()));
  return (s < 0 ? ratio * weight : ratio / weight) - 1;
}

/// Balls that an identity makes equal.
using IdentitySides = std::vector<std::pair<Complex, Complex>>;

template <class Subject>
ComparisonTask make_identity_task(
    const std::string& title, const std::vector<Subject>& subjects,
    const std::function<IdentitySides(const Subject&)>& compute_sides) {
  const auto run = [=]() -> Comparisons {
    Json cases = Json::array();
    std::string failed_case;
    for (const Subject& subject : subjects) {
      for (const auto& [left, right] : compute_sides(subject)) {
        const bool is_satisfied = left.is_finite() && right.is_finite() && left.overlaps(right);
        if (!is_satisfied) failed_case = subject.name();
        const auto serialize_side = [](const Complex& z) {
          return z.is_finite() ? serialize_ball(z, count_relative_digits(z, identity_digits))
                               : Json();
        };
        cases.push_back({{"case", subject.name()},
                         {"left", serialize_side(left)},
                         {"right", serialize_side(right)},
                         {"passed", is_satisfied}});
      }
    }
    return {{title,
             failed_case.empty(),
             failed_case.empty()
                 ? fmt::format("{} cases at {} digits", subjects.size(), identity_digits)
                 : "violated by " + failed_case,
             {{"cases", cases}}}};
  };
  return {title, run};
}

IdentitySides compute_symmetry_sides(const AmplitudeSource& source, const Wave& wave) {
  const HarmonicLabel negated_m_label{wave.label.s, wave.label.l, -wave.label.m};
  const Amplitudes original = require_amplitudes(source, wave);
  const Amplitudes mirror =
      require_amplitudes(source, {negated_m_label, wave.a, {-wave.omega.re, wave.omega.im}});
  const Amplitudes reversed_spin =
      require_amplitudes(source, {negated_m_label, -wave.a, wave.omega});
  return {{original.incident.value(), conj(mirror.incident.value())},
          {original.reflected.value(), conj(mirror.reflected.value())},
          {original.incident.value(), reversed_spin.incident.value()},
          {original.reflected.value(), reversed_spin.reflected.value()}};
}

/// At a distance h from a mode, 2 omega B B_inc / B_ref = h + O(h^2). This tests that B_inc
/// vanishes at the mode, with the derivative that B implies. The tolerance for the O(h^2) term is
/// not a proved bound: it is 10^-identity_digits h, with h = 10^-(identity_digits + 8).
IdentitySides compute_zero_sides(const AmplitudeSource& source, const Case& mode) {
  constexpr long step_digits = identity_digits + 8;
  const KerrEnclosure kerr =
      certified_mode(mode.label, mode.a, {step_digits + identity_digits + 2});
  const Complex& omega = kerr.omega();
  const ComplexRational shifted_omega{
      omega.real().exact_midpoint() + Rational::power_of_ten(-step_digits),
      omega.imag().exact_midpoint()};
  const Amplitudes wave = require_amplitudes(
      source, {{mode.label.s, mode.label.l, mode.label.m}, mode.a, shifted_omega});
  const Complex step = shifted_omega.ball(omega.precision()) - omega;
  const Real tolerance(Rational::power_of_ten(-step_digits - identity_digits), error_precision);
  return {{2 * omega * excitation_factor(kerr, identity_digits) * wave.incident.value() /
               wave.reflected.value(),
           step.inflated(tolerance)}};
}

}  // namespace

Comparisons compare_scattering_identities(const std::vector<Case>& modes,
                                          const Execution& execution,
                                          const AmplitudeSource& source) {
  const auto compute_opposite_weight_sides = [&](const Wave& wave) -> IdentitySides {
    Wave opposite = wave;
    opposite.label.s *= -1;
    return {{require_amplitudes(source, wave).amplification.value(),
             require_amplitudes(source, opposite).amplification.value()}};
  };
  const auto compute_flux_sides = [&](const Wave& wave) -> IdentitySides {
    const Amplitudes found = require_amplitudes(source, wave);
    return {{found.amplification.value(), compute_amplification_at_infinity(found)}};
  };
  return run_comparison_tasks(
      {make_identity_task<Wave>("the amplification is the same for s and -s",
                                get_standard_waves(false), compute_opposite_weight_sides),
       make_identity_task<Wave>("flux is conserved between the horizon and infinity",
                                get_standard_waves(false), compute_flux_sides),
       make_identity_task<Wave>(
           "symmetry of the amplitudes: m to -m, and (m, a) to (-m, -a)", get_standard_waves(true),
           [&](const Wave& wave) { return compute_symmetry_sides(source, wave); }),
       make_identity_task<Case>(
           "B_inc vanishes at a proved mode, with the excitation factor's slope", modes,
           [&](const Case& mode) { return compute_zero_sides(source, mode); })},
      "testing amplitudes", execution);
}

}  // namespace kerrball::verify
