#include "kerrball/modes/refine_mode.hpp"

#include <algorithm>
#include <complex>
#include <utility>

#include <fmt/format.h>

#include "kerrball/ball/decimal.hpp"
#include "kerrball/support/errors.hpp"

namespace kerrball {

bool is_contained_in(const KerrEnclosure& inner, const KerrEnclosure& outer) {
  return outer.omega().contains(inner.omega()) && outer.separation().contains(inner.separation());
}

std::optional<KerrEnclosure> reprove_mode(const KerrEnclosure& mode, const ModeGuess& guess,
                                          const ProofOptions& options) {
  KerrEnclosure refined = prove_mode(mode.sector(), guess, options);
  if (is_contained_in(refined, mode)) return refined;
  return std::nullopt;
}

KerrEnclosure refine_mode(const KerrEnclosure& mode, long digits, std::optional<Method> method) {
  if (has_digits(mode.omega(), digits) && has_digits(mode.separation(), digits)) return mode;
  const auto get_search_radius = [](const Complex& z) {
    return std::max(1.0, std::abs(z.approx())) / 16;
  };
  const ModeGuess guess{mode.omega(), mode.separation(), get_search_radius(mode.omega()),
                        get_search_radius(mode.separation())};
  for (const long target_digits : {digits, digits + 10, 2 * digits + 20}) {
    if (target_digits > max_digits) {
      throw Unproved(
          fmt::format("the computation requires the mode to {} digits: expected at most {}",
                      target_digits, max_digits));
    }
    if (auto refined = reprove_mode(mode, guess, {target_digits, method}))
      return std::move(*refined);
  }
  throw Unproved(fmt::format(
      "the enclosure for digits = {} does not lie inside the original enclosure of the mode",
      digits));
}

}  // namespace kerrball
