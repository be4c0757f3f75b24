#include "kerrball/angular/harmonic.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "kerrball/angular/eigenvalue.hpp"
#include "kerrball/angular/function.hpp"
#include "kerrball/ball/decimal.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/float_environment.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball {
namespace {

/// Sets both derivatives of `harmonic`, and returns whether they have the requested digits.
bool enclose_derivatives(Harmonic& harmonic, const SpheroidalFunction& function,
                         const HarmonicOptions& options) {
  for (const auto& [value, first, second] : function.evaluate_jets_at(options.x)) {
    if (!has_digits(first, options.digits) || !has_digits(second, options.digits)) return false;
    harmonic.first_derivatives.push_back(first);
    harmonic.second_derivatives.push_back(second);
  }
  return true;
}

}  // namespace

int resolve_l_max(int l, std::optional<int> l_max) {
  if (l_max && (*l_max < l || *l_max > Mixing::max_l_max)) {
    throw BadInput(fmt::format("l_max = {} is out of range: expected l = {} <= l_max <= {}", *l_max,
                               l, Mixing::max_l_max));
  }
  return l_max.value_or(l + Mixing::default_extra_l);
}

Harmonic prove_harmonic(const HarmonicLabel& label, const ComplexRational& c,
                        const HarmonicOptions& options) {
  const FloatEnvironmentGuard float_environment;
  constexpr Precision max_harmonic_guard_bits = 1 << 15;
  constexpr Precision max_square_norm_guard_bits = 1024;
  validate(label);
  require_digits(options.digits);
  const int l_max = resolve_l_max(label.l, options.l_max);
  for (const Rational& x : options.x) {
    if (abs(x) <= 1) continue;
    throw BadInput(
        fmt::format("x = {} is out of range: expected -1 <= x <= 1, since x = cos(theta)",
                    quote(x.to_string())));
  }

  const SpheroidalEigenvalue eigenvalue(label, c);
  for (Precision guard = 16; guard <= max_harmonic_guard_bits; guard *= 2) {
    const Precision bits = digits_to_bits(options.digits) + guard;
    const Complex separation = eigenvalue.enclose(bits);
    // The truncation error is linear in the first omitted C for a value, but quadratic for a C.
    auto function = SpheroidalFunction::enclose(label, c.ball(bits), separation, l_max,
                                                options.x.empty() ? bits : 2 * bits);
    if (!function) continue;
    if (options.norm == HarmonicNorm::square && !function->apply_square_norm()) {
      if (guard < max_square_norm_guard_bits) continue;
      throw Unproved(fmt::format(
          "the square norm has no principal value: the enclosure of the integral of S^2 intersects "
          "the non-positive real axis for l = {}, m = {}, c = {}",
          label.l, label.m, quote(c.to_string())));
    }
    Mixing mixing = function->compute_mixing(l_max);
    if (!has_settled_digits_in_all(mixing.coefficients(), options.digits)) continue;
    std::vector<Complex> values = function->evaluate_at(options.x);
    if (has_stable_digits(separation, options.digits) &&
        has_settled_digits_in_all(values, options.digits)) {
      Harmonic harmonic{separation, std::move(mixing), std::move(values)};
      if (!options.with_derivatives || enclose_derivatives(harmonic, *function, options))
        return harmonic;
    }
  }
  throw Unproved(
      fmt::format("the mixing coefficient of l = {} must be non-zero to fix the phase of the "
                  "harmonic, but its enclosure contains 0",
                  label.l));
}

}  // namespace kerrball
