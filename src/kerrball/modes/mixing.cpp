#include "kerrball/modes/mixing.hpp"

#include <fmt/format.h>

#include "kerrball/angular/function.hpp"
#include "kerrball/ball/decimal.hpp"
#include "kerrball/modes/refine_mode.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/float_environment.hpp"

namespace kerrball {

// The mode's balls contain an eigenpair (c, A) of the spheroidal equation, and the elimination
// encloses the eigenvector of every eigenpair in them. No other eigenvalue is computed.
Mixing mixing_coefficients(const KerrEnclosure& mode, int l, std::optional<int> l_max,
                           long digits) {
  const FloatEnvironmentGuard float_environment;
  constexpr long max_guard_digits = 512;
  const Sector& sector = mode.sector();
  const HarmonicLabel label{sector.s, l, sector.m};
  validate(label);
  require_digits(digits);
  const int last = resolve_l_max(l, l_max);

  for (long guard = 0; guard <= max_guard_digits; guard = guard == 0 ? 8 : 2 * guard) {
    const KerrEnclosure refined = guard == 0 ? mode : refine_mode(mode, digits + guard);
    const Precision bits = digits_to_bits(digits + guard) + 8;
    const Complex c = (refined.omega() * sector.a.ball(bits + 8)).at(bits + 8);
    const auto function =
        SpheroidalFunction::enclose(label, c, refined.separation().at(bits + 8), last, bits);
    if (!function) continue;
    Mixing mixing = function->compute_mixing(last);
    if (has_settled_digits_in_all(mixing.coefficients(), digits)) return mixing;
  }
  throw Unproved(
      fmt::format("the mixing coefficient of l = {} must be non-zero to fix the phase, but its "
                  "enclosure contains 0",
                  l));
}

}  // namespace kerrball
