// Fluxes from a circular equatorial orbit: of one mode, or summed up to a given l.
#include <numeric>

#include "kerrball/ball/decimal.hpp"
#include "kerrball/study/fluxes.hpp"
#include "kerrball/support/errors.hpp"
#include "verify/check/schema/quantity.hpp"

namespace kerrball::check {
namespace {

constexpr InputSpec orbit_input{.key = "r", .names = radius_names, .keyword = "isco"};

/// Also sets the values that the conventions of a flux use.
CircularOrbit make_requested_orbit(const ProofRequest& request, ProvedValues& values) {
  const ComplexRational& r = request.inputs[0];
  CircularOrbit orbit(request.a, r == get_keyword_value() ? OrbitRadius(isco) : OrbitRadius(r.re));
  const Precision precision = digits_to_bits(request.digits) + 32;
  values.set("orbit_radius", orbit.enclose_radius(precision));
  values.set("orbit_frequency", orbit.enclose_frequency(precision));
  return orbit;
}

void prove_flux_outputs(const ProofRequest& request, ProvedValues& values) {
  const FluxMode mode = prove_flux_mode(make_requested_orbit(request, values), request.label.l,
                                        request.label.m, request.digits);
  if (mode.amplitude_infinity) values.set("Z_infinity", *mode.amplitude_infinity);
  if (mode.amplitude_horizon) values.set("Z_horizon", *mode.amplitude_horizon);
  if (mode.flux_infinity) values.set("flux_infinity", *mode.flux_infinity);
  if (mode.flux_horizon) values.set("flux_horizon", *mode.flux_horizon);
  if (!mode.cause.empty()) throw Unproved(mode.cause);
}

void prove_flux_sum_outputs(const ProofRequest& request, ProvedValues& values) {
  validate_flux_label(request.label.l, 1);
  std::vector<int> multipoles(request.label.l - 1);
  std::iota(multipoles.begin(), multipoles.end(), 2);
  const OrbitFluxes result = prove_fluxes({multipoles,
                                           {},
                                           {request.a},
                                           {make_requested_orbit(request, values).r()},
                                           request.digits},
                                          {1})
                                 .front();
  if (result.infinity.listed) values.set("flux_infinity", *result.infinity.listed);
  if (result.horizon.listed) values.set("flux_horizon", *result.horizon.listed);
  for (const FluxMode& mode : result.modes) {
    if (!mode.flux_infinity || !mode.flux_horizon) throw Unproved(mode.cause);
  }
}

std::vector<OutputSpec> make_flux_outputs(const std::vector<ConventionKind>& conventions) {
  return {{.key = "flux_infinity",
           .description = "the flux at infinity",
           .names = "fluxinfinity fluxinf edotinfinity edotinf",
           .conventions = conventions},
          {.key = "flux_horizon",
           .description = "the flux at the horizon",
           .names = "fluxhorizon fluxhor fluxh edothorizon edothoriz edoth",
           .conventions = conventions}};
}

}  // namespace

Quantity define_flux_quantity() {
  std::vector<OutputSpec> outputs =
      make_flux_outputs({ConventionKind::flux_m, ConventionKind::flux_scale});
  outputs.push_back({.key = "Z_infinity", .description = "Z_infinity", .names = "zinfinity zinf"});
  outputs.push_back({.key = "Z_horizon", .description = "Z_horizon", .names = "zhorizon zhor zh"});
  return {.name = "flux",
          .labels = "lma",
          .report_key = "fluxes",
          .inputs = {orbit_input},
          .outputs = outputs,
          .prove = prove_flux_outputs};
}

Quantity define_flux_sum_quantity() {
  return {.name = "flux-sum",
          .labels = "la",
          .report_key = "sums",
          .inputs = {orbit_input},
          .outputs = make_flux_outputs({ConventionKind::flux_scale}),
          .prove = prove_flux_sum_outputs};
}

}  // namespace kerrball::check
