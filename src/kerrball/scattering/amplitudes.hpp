// Scattering amplitudes of a Kerr black hole at one frequency. See docs/guides/scattering.md.
#pragma once

#include <optional>
#include <string>

#include "kerrball/angular/label.hpp"
#include "kerrball/ball/complex_rational.hpp"
#include "kerrball/kerr/spin.hpp"
#include "kerrball/scattering/cut_side.hpp"

namespace kerrball {

/// The solution that is Delta^-s exp(-i k r*) at the horizon, with k = omega - m a / (2 r_+), is
/// B_inc exp(-i omega r*) / r + B_ref r^(-2s-1) exp(i omega r*) at infinity.
struct Amplitudes {
  /// The range of max(|Re omega|, |Im omega|) is 10^min_omega_exponent to max_omega.
  static constexpr long max_omega = 1000;
  static constexpr long min_omega_exponent = -30;

  HarmonicLabel label;
  Spin a;
  ComplexRational omega;  ///< M omega

  std::optional<Complex> separation = std::nullopt;  ///< the harmonic's A
  std::optional<Complex> incident = std::nullopt;    ///< B_inc
  std::optional<Complex> reflected = std::nullopt;   ///< B_ref
  /// For real omega: the ratio of the outgoing to the incoming energy flux, minus 1.
  std::optional<Real> amplification = std::nullopt;
  std::string cause = {};  ///< the reason if a value is missing; otherwise empty
};

/// Throws BadInput if omega is non-zero and outside that range.
void validate_frequency(const ComplexRational& omega);

/// Encloses each quantity that exists and can be proved. A satisfies has_digits(); the other balls
/// have a relative radius of at most 10^-(digits+2). Throws BadInput, but not Unproved.
Amplitudes scattering_amplitudes(const HarmonicLabel& label, const Spin& a,
                                 const ComplexRational& omega, long digits = 30,
                                 CutSide side = CutSide::none);

}  // namespace kerrball
