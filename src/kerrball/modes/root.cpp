#include "kerrball/modes/root.hpp"

#include <algorithm>

#include "kerrball/analytic/newton.hpp"
#include "kerrball/ball/decimal.hpp"

namespace kerrball {

namespace {

long get_magnitude_bits(const Complex& z) {
  return std::max(bound_abs(z.midpoint()).exponent() - 1, 0L);
}

/// Near the imaginary axis, the conditions' branch cut, rescales the search to units of Re omega.
void rescale_near_axis(ZeroSearch& search) {
  const long distance_bits = -bound_abs(search.guess[0].real()).exponent();
  if (distance_bits < 24 || distance_bits > 8000) return;
  const long scale_bits = distance_bits - 8 + get_magnitude_bits(search.guess[0]);
  search.scale = {get_magnitude_bits(search.guess[0]) - scale_bits,
                  get_magnitude_bits(search.guess[1]) - scale_bits};
  search.bits = std::max(search.bits - scale_bits, 32L);
  search.guard_bits = {scale_bits, scale_bits};
}

}  // namespace

Zero find_root(const AnalyticFunction& radial, const AnalyticFunction& angular,
               const ModeGuess& guess, long digits) {
  const auto is_tight = [digits](const ComplexPair& mode) {
    return has_stable_digits(mode[0], digits) && has_stable_digits(mode[1], digits);
  };
  // Tables print `digits` decimal places, so large values need more bits.
  const long large_bits =
      std::max(get_magnitude_bits(guess.omega), get_magnitude_bits(guess.separation));
  ZeroSearch search{.guess = {guess.omega.midpoint(), guess.separation.midpoint()},
                    .bits = digits_to_bits(digits) + std::max(large_bits, 3L),
                    .is_tight = is_tight,
                    .search_radius = {guess.omega_search_radius, guess.separation_search_radius},
                    .variable_names = {"omega", "A"},
                    .function_names = {"radial", "angular"}};
  rescale_near_axis(search);
  return find_zero(radial, angular, search);
}

}  // namespace kerrball
