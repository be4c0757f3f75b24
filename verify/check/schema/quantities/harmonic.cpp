// Spin-weighted spheroidal harmonics: the eigenvalue, the values and the mixing coefficients.
#include "kerrball/angular/harmonic.hpp"

#include <algorithm>

#include "kerrball/ball/bounds.hpp"
#include "kerrball/support/errors.hpp"
#include "verify/check/schema/quantity.hpp"

namespace kerrball::check {
namespace {

/// The principal square root of the integral of S^2; not finite if it has none.
Complex prove_square_norm(const HarmonicLabel& label, const ComplexRational& c,
                          const Harmonic& harmonic, long digits) {
  if (c.is_real()) return {1, 64};
  try {
    return harmonic.mixing.coefficient(label.l) /
           prove_harmonic(label, c, {.digits = digits, .norm = HarmonicNorm::square})
               .mixing.coefficient(label.l);
  } catch (const Unproved&) {
    return make_indeterminate();
  }
}

void prove_harmonic_outputs(const ProofRequest& request, ProvedValues& values) {
  const HarmonicLabel label{request.label.s, request.label.l, request.label.m};
  const ComplexRational& c = request.inputs[0];
  const auto max_index = request.max_indices.find("mixing");
  const bool has_mixing = max_index != request.max_indices.end();
  const int l_max = std::max(label.l, has_mixing ? max_index->second : 0);
  const Harmonic harmonic = prove_harmonic(label, c, {request.digits, l_max, request.coordinates});
  values.set("c", c.ball(harmonic.separation.precision()));
  values.set("A", harmonic.separation);
  for (int l = 0; l <= l_max; ++l)
    values.set("mixing",
               l < harmonic.mixing.lowest_l() ? Complex(0, 64) : harmonic.mixing.coefficient(l), l);
  for (std::size_t i = 0; i < harmonic.values.size(); ++i)
    values.set("value", harmonic.values[i], static_cast<int>(i));
  if (has_mixing || !harmonic.values.empty())
    values.set("square_norm", prove_square_norm(label, c, harmonic, request.digits));
}

}  // namespace

Quantity define_harmonic_quantity() {
  using enum ConventionKind;
  OutputSpec coefficients = make_mixing_output();
  coefficients.conventions.insert(coefficients.conventions.begin(), harmonic_norm);
  return {.name = "harmonic",
          .labels = "slm",
          .report_key = "harmonics",
          .inputs = {{.key = "c",
                      .names = "c gamma aomega aw spheroidicity oblateness",
                      .is_complex = true},
                     {.key = "x", .names = "x costheta", .is_coordinate = true}},
          .outputs = {make_separation_output(),
                      {.key = "value",
                       .description = "S",
                       .names = "value values swsh harmonic sslm slm",
                       .weak_names = "s",
                       .scale = ErrorScale::mixed,
                       .shape = OutputShape::pointwise,
                       .conventions = {harmonic_norm, harmonic_scale, harmonic_sign}},
                      coefficients},
          .prove = prove_harmonic_outputs};
}

}  // namespace kerrball::check
