// First-order shifts of a mode under modified potentials.
#include <fmt/format.h>

#include "kerrball/projection/response.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"
#include "verify/check/schema/quantity.hpp"

namespace kerrball::check {
namespace {

void prove_shift_outputs(const ProofRequest& request, ProvedValues& values) {
  std::vector<Expression> potentials;
  for (const auto& entry : request.potentials.expressions)
    potentials.push_back(parse_kerr_expression(entry.second));
  const std::vector<ProvedShift> shifts =
      prove_shifts(*request.mode, potentials, request.potentials.gauge, request.digits);
  std::string cause;
  auto shift = shifts.begin();
  for (const auto& [index, text] : request.potentials.expressions) {
    const ProvedShift& proved = *shift++;
    if (proved.value) values.set("shift", *proved.value, index);
    if (!proved.value) cause = fmt::format("shift of {}: {}", quote(text), proved.cause);
  }
  if (!cause.empty()) throw Unproved(cause);
}

}  // namespace

Quantity define_shift_quantity() {
  return {.name = "shift",
          .labels = "slmna",
          .report_key = "modes",
          .inputs = {},
          .outputs = {{.key = "shift",
                       .description = "a shift",
                       .names = "shift shifts",
                       .weak_names = "d",
                       .shape = OutputShape::indexed,
                       .conventions = {ConventionKind::shift},
                       .default_index = 1}},
          .prove = prove_shift_outputs};
}

}  // namespace kerrball::check
