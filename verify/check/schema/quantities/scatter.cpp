// Scattering amplitudes at a given frequency.
#include "kerrball/scattering/amplitudes.hpp"
#include "kerrball/support/errors.hpp"
#include "verify/check/schema/quantity.hpp"

namespace kerrball::check {
namespace {

void prove_scatter_outputs(const ProofRequest& request, ProvedValues& values) {
  const ComplexRational& omega = request.inputs[0];
  const Amplitudes amplitudes =
      scattering_amplitudes({request.label.s, request.label.l, request.label.m}, request.a, omega,
                            request.digits, get_cut_side(request));
  if (!amplitudes.separation) throw Unproved(amplitudes.cause);
  values.set("A", *amplitudes.separation);
  values.set("c", (request.a.exact() * omega).ball(amplitudes.separation->precision()));
  if (amplitudes.incident) values.set("B_inc", *amplitudes.incident);
  if (amplitudes.reflected) values.set("B_ref", *amplitudes.reflected);
  if (amplitudes.amplification) values.set("amplification", *amplitudes.amplification);
  if (!amplitudes.cause.empty()) throw Unproved(amplitudes.cause);
}

}  // namespace

Quantity define_scatter_quantity() {
  OutputSpec separation = make_separation_output();
  separation.is_auxiliary = true;
  return {
      .name = "scatter",
      .labels = "slma",
      .report_key = "amplitudes",
      .inputs = {make_frequency_input()},
      .outputs = {separation,
                  {.key = "B_inc", .description = "B_inc", .names = "binc incident incidence"},
                  {.key = "B_ref", .description = "B_ref", .names = "bref reflected reflection"},
                  {.key = "amplification",
                   .description = "the amplification",
                   .names = "amplification",
                   .may_be_empty = true}},
      .prove = prove_scatter_outputs};
}

}  // namespace kerrball::check
