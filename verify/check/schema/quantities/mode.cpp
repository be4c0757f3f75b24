// The quantities of a quasinormal mode: `mode` and `mixing`.
#include <algorithm>

#include "kerrball/modes/mixing.hpp"
#include "kerrball/scattering/excitation.hpp"
#include "verify/check/schema/quantity.hpp"

namespace kerrball::check {
namespace {

void prove_mode_outputs(const ProofRequest& request, ProvedValues& values) {
  if (request.max_indices.contains("excitation"))
    values.set("excitation", excitation_factor(*request.mode, request.digits));
  if (!request.max_indices.contains("mixing")) return;
  const int l_max = std::max(request.label.l, request.max_indices.at("mixing"));
  const Mixing mixing = mixing_coefficients(*request.mode, request.label.l, l_max, request.digits);
  for (int l = 0; l <= l_max; ++l)
    values.set("mixing", l < mixing.lowest_l() ? Complex(0, 64) : mixing.coefficient(l), l);
}

}  // namespace

Quantity define_mode_quantity() {
  OutputSpec separation = make_separation_output();
  OutputSpec mixing = make_mixing_output();
  separation.is_auxiliary = mixing.is_auxiliary = mixing.is_opt_in = true;
  const OutputSpec excitation{.key = "excitation",
                              .description = "the excitation factor",
                              .names = "excitation excitationfactor qnef",
                              .weak_names = "b",
                              .conventions = {ConventionKind::excitation},
                              .is_auxiliary = true,
                              .is_opt_in = true};
  return {"mode", "slmna", "modes", {}, {separation, excitation, mixing}, prove_mode_outputs};
}

Quantity define_mixing_quantity() {
  Quantity quantity = define_mode_quantity();
  quantity.name = "mixing";
  quantity.outputs.back() = make_mixing_output();
  return quantity;
}

}  // namespace kerrball::check
