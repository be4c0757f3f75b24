// The radial solutions R_in and R_up at given radii.
#include <array>

#include "kerrball/ball/bounds.hpp"
#include "kerrball/scattering/radial_profile.hpp"
#include "kerrball/support/errors.hpp"
#include "verify/check/schema/quantity.hpp"

namespace kerrball::check {
namespace {

/// The outputs of one solution, and the key of its factor under the norm `any`.
struct SolutionKeys {
  std::string_view value, derivative, factor;
  std::optional<RadialValue> RadialPoint::*member;
};
constexpr std::array<SolutionKeys, 2> solution_keys{
    {{"R_in", "dR_in", "factor_in", &RadialPoint::in},
     {"R_up", "dR_up", "factor_up", &RadialPoint::up}}};

/// The ratio of the first printed value of a solution to the true one. It is 1 unless the rows have
/// a second, independent value, since one value alone fits any normalisation.
Complex fit_solution_factor(const ProofRequest& request, const ProvedValues& values,
                            const SolutionKeys& keys) {
  std::optional<Complex> factor;
  const OutputSpec* first_output = nullptr;
  std::size_t first_index = 0;
  for (std::size_t i = 0; i < request.rows.size(); ++i) {
    for (const OutputValue& printed : request.rows[i]->values) {
      const std::string_view key = printed.output->key;
      if ((key != keys.value && key != keys.derivative) ||
          !values.contains(key, static_cast<int>(i)))
        continue;
      if (factor) {
        if (printed.output != first_output ||
            request.coordinates[i] != request.coordinates[first_index])
          return *factor;
        continue;
      }
      const Complex& exact = values.get(key, static_cast<int>(i));
      const Complex number = printed.number.ball(exact.precision());
      if (number.contains_zero()) continue;
      factor = number / exact;
      first_output = printed.output;
      first_index = i;
    }
  }
  return {1, 64};
}

void prove_radial_outputs(const ProofRequest& request, ProvedValues& values) {
  const HarmonicLabel label{request.label.s, request.label.l, request.label.m};
  const ComplexRational& omega = request.inputs[0];
  const RadialProfile profile = prove_radial_profile(label, request.a, omega, request.coordinates,
                                                     request.digits, get_cut_side(request));
  for (const SolutionKeys& keys : solution_keys) {
    for (std::size_t i = 0; i < profile.points.size(); ++i) {
      const std::optional<RadialValue>& solution = profile.points[i].*keys.member;
      if (!solution) continue;
      values.set(keys.value, solution->value, static_cast<int>(i));
      values.set(keys.derivative, solution->derivative, static_cast<int>(i));
    }
    values.set(keys.factor, fit_solution_factor(request, values, keys));
  }
  // The Wronskian is 2 i omega B_inc.
  values.set("B_inc", make_indeterminate());
  for (const auto& [r, in, up] : profile.points) {
    if (!in || !up) continue;
    const Precision precision = in->value.precision();
    const Real delta(r * (r - 2) + request.a.exact() * request.a.exact(), precision);
    values.set("B_inc", pow(delta, label.s + 1) *
                            (in->value * up->derivative - up->value * in->derivative) /
                            (2 * times_i(omega.ball(precision))));
    break;
  }
  if (!profile.cause.empty()) throw Unproved(profile.cause);
}

OutputSpec make_radial_output(std::string_view key, std::string_view names, ConventionKind norm) {
  return {.key = key,
          .description = key,
          .names = names,
          .shape = OutputShape::pointwise,
          .conventions = {norm}};
}

}  // namespace

Quantity define_radial_quantity() {
  using enum ConventionKind;
  return {.name = "radial",
          .labels = "slma",
          .report_key = "solutions",
          .inputs = {make_frequency_input(),
                     {.key = "r", .names = radius_names, .is_coordinate = true}},
          .outputs = {make_radial_output("R_in", "rin", in_norm),
                      make_radial_output("dR_in", "drin drindr", in_norm),
                      make_radial_output("R_up", "rup", up_norm),
                      make_radial_output("dR_up", "drup drupdr", up_norm)},
          .prove = prove_radial_outputs};
}

}  // namespace kerrball::check
