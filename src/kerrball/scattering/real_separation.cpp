#include "kerrball/scattering/real_separation.hpp"

#include <cmath>
#include <optional>

#include "kerrball/angular/approx_eigenvalue.hpp"
#include "kerrball/angular/eigenvalue.hpp"
#include "kerrball/ball/bounds.hpp"
#include "kerrball/tracking/spheroidal.hpp"

namespace kerrball::scattering {
namespace {

/// A guess by continuation in doubles, which is fast unless eigenvalues form close pairs.
std::optional<Complex> approx_separation(const HarmonicLabel& label, const Complex& c) {
  // The interval Newton step of the proof doubles the accuracy of a double to this many bits.
  constexpr Precision single_step_bits = 112;
  if (std::abs(c.approx()) > label.l + 2) return std::nullopt;
  const auto tracked =
      labelling::track_spheroidal_eigenvalue({label.s, label.l, label.m}, c.approx());
  if (!tracked) return std::nullopt;
  const Complex guess = Complex::from_double(tracked->real(), c.precision());
  if (c.precision() <= single_step_bits) return guess;
  const auto refined = isolate_eigenvalue(label, c, guess);
  if (!refined) return std::nullopt;
  return Complex(refined->value.real());
}

}  // namespace

Real enclose_real_separation(const HarmonicLabel& label, const Real& c) {
  for (const auto approximate : {approx_separation, approx_eigenvalue_in_order}) {
    const std::optional<Complex> guess = approximate(label, c);
    const auto isolated = guess ? isolate_in_order(label, c, *guess) : std::nullopt;
    if (isolated) return isolated->value.real();
  }
  return make_unbounded();
}

}  // namespace kerrball::scattering
