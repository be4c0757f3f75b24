#include "verify/check/schema/quantity.hpp"

#include <fmt/format.h>

#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball::check {

Quantity define_mode_quantity();
Quantity define_mixing_quantity();
Quantity define_harmonic_quantity();
Quantity define_scatter_quantity();
Quantity define_shift_quantity();
Quantity define_radial_quantity();
Quantity define_flux_quantity();
Quantity define_flux_sum_quantity();

std::span<const Quantity> list_quantities() {
  static const std::vector<Quantity> quantities{
      define_mode_quantity(),     define_mixing_quantity(), define_harmonic_quantity(),
      define_scatter_quantity(),  define_radial_quantity(), define_flux_quantity(),
      define_flux_sum_quantity(), define_shift_quantity(),
  };
  return quantities;
}

const Quantity& get_quantity(std::string_view name) {
  std::vector<std::string> names;
  for (const Quantity& quantity : list_quantities()) {
    if (quantity.name == name) return quantity;
    names.emplace_back(quantity.name);
  }
  throw BadInput(fmt::format("--quantity: {} is not one of {}", quote(name), join(names, ", ")));
}

CutSide get_cut_side(const ProofRequest& request) {
  const auto side = request.parameters->find("--side");
  if (side == request.parameters->end()) return CutSide::none;
  return side->second == "left" ? CutSide::left : CutSide::right;
}

InputSpec make_frequency_input() {
  return {.key = "at", .names = "at omega momega w freq frequency", .is_complex = true};
}

OutputSpec make_separation_output() {
  return {.key = "A",
          .description = "A",
          .names =
              "alm almn aslm salm harmonica sep sepconst separation separationconstant "
              "angulareigenvalue lambda elm",
          .weak_names = "a e eig eigval eigenvalue ang",
          .scale = ErrorScale::mixed,
          .conventions = {ConventionKind::separation}};
}

OutputSpec make_mixing_output() {
  return {.key = "mixing",
          .description = "a mixing coefficient",
          .names = "mixing mix",
          .weak_names = "c mu",
          .scale = ErrorScale::absolute,
          .shape = OutputShape::indexed,
          .conventions = {ConventionKind::mixing, ConventionKind::mixing_phase}};
}

}  // namespace kerrball::check
