#include "kerrball/study/mode_extras.hpp"

#include <cstdlib>

#include <fmt/format.h>

#include "kerrball/kerr/variables.hpp"
#include "kerrball/support/errors.hpp"

namespace kerrball {

void validate(const ModeExtras& extras, const std::vector<ModeLabel>& labels) {
  constexpr long max_decades = 100;
  if (extras.l_max && !extras.mixing)
    throw BadInput(fmt::format("l_max = {} is given without mixing, the only quantity that uses it",
                               *extras.l_max));
  for (const ModeLabel& label : labels) resolve_l_max(label.l, extras.l_max);
  if (extras.perturbations.size() > ModeExtras::max_perturbations) {
    throw BadInput(fmt::format("perturb has {} expressions: expected at most {}",
                               extras.perturbations.size(), ModeExtras::max_perturbations));
  }
  for (const std::string& text : extras.perturbations) parse_kerr_expression(text);
  for (const auto* text : {&extras.psi, &extras.psi_dot}) {
    if (*text) parse_kerr_expression(**text);
  }
  if (extras.scale && std::abs(decimal_exponent(extras.scale->seconds())) > max_decades) {
    throw BadInput(fmt::format(
        "mass and redshift give a time unit of about 1e{0} s: expected 1e-{1} to 1e{1} s",
        decimal_exponent(extras.scale->seconds()), max_decades));
  }
}

}  // namespace kerrball
