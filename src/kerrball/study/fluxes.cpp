#include "kerrball/study/fluxes.hpp"

#include <algorithm>
#include <cstdlib>
#include <map>
#include <set>
#include <utility>

#include <fmt/format.h>

#include "kerrball/angular/label.hpp"
#include "kerrball/ball/decimal.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/float_environment.hpp"
#include "kerrball/support/memory.hpp"

namespace kerrball {
namespace {

/// The distinct (l, m) of the request, with no values.
std::vector<FluxMode> list_flux_modes(const FluxRequest& request) {
  std::vector<FluxMode> modes;
  const std::set<int> requested_m(request.m.begin(), request.m.end());
  for (const int l : std::set<int>(request.l.begin(), request.l.end())) {
    if (l < 2) continue;
    validate_flux_label(l, l);
    for (int m = -l; m <= l; ++m) {
      if (m != 0 && (requested_m.empty() || requested_m.contains(m))) modes.push_back({l, m});
    }
  }
  if (modes.empty())
    throw BadInput("l and m select no radiating mode: expected l >= 2 and 0 < |m| <= l");
  return modes;
}

FluxSum sum_flux(const std::vector<FluxMode>& modes, std::optional<Real> FluxMode::*flux) {
  const int l_max = modes.back().l;
  Real total, last, previous;
  long last_two_count = 0;
  for (const FluxMode& mode : modes) {
    const std::optional<Real>& term = mode.*flux;
    if (!term) return {};
    total += *term;
    if (mode.l < l_max - 1) continue;
    (mode.l == l_max ? last : previous) += *term;
    ++last_two_count;
  }
  const Real ratio = last / previous;
  if (last_two_count != 4L * l_max - 2 || !is_certainly_less(ratio, Real(1, 2))) return {total};
  return {total, TailEstimate{(last * ratio / (1 - ratio)).midpoint()}};
}

}  // namespace

std::vector<OrbitFluxes> prove_fluxes(const FluxRequest& request, const Execution& execution) {
  const FloatEnvironmentGuard float_environment;
  require_digits(request.digits);
  if (request.spins.empty()) throw BadInput("spins is empty: expected at least one spin");
  if (request.radii.empty()) throw BadInput("radii is empty: expected at least one radius");
  const std::vector<FluxMode> modes = list_flux_modes(request);
  const double row_count = static_cast<double>(modes.size()) *
                           static_cast<double>(request.spins.size() * request.radii.size());
  require_memory(row_count * (2000.0 + 20.0 * static_cast<double>(request.digits)),
                 fmt::format("a list of {:.0f} flux modes", row_count));
  std::vector<OrbitFluxes> results;
  for (const Spin& a : request.spins) {
    for (const OrbitRadius& r : request.radii) results.push_back({CircularOrbit(a, r), modes});
  }

  // m and -m share one proof.
  std::map<std::pair<int, int>, std::vector<std::size_t>> indices_by_label;
  for (std::size_t i = 0; i < modes.size(); ++i)
    indices_by_label[{modes[i].l, std::abs(modes[i].m)}].push_back(i);
  const std::vector<std::pair<std::pair<int, int>, std::vector<std::size_t>>> tasks(
      indices_by_label.begin(), indices_by_label.end());
  parallel_for(results.size() * tasks.size(), execution, "fluxes", [&](std::size_t task) {
    OrbitFluxes& result = results[task / tasks.size()];
    const auto& [label, indices] = tasks[task % tasks.size()];
    const FluxMode mode = prove_flux_mode(result.orbit, label.first, label.second, request.digits);
    for (const std::size_t i : indices)
      result.modes[i] = modes[i].m > 0 ? mode : reflect_flux_mode(mode);
  });
  for (OrbitFluxes& result : results) {
    result.infinity = sum_flux(result.modes, &FluxMode::flux_infinity);
    result.horizon = sum_flux(result.modes, &FluxMode::flux_horizon);
  }
  return results;
}

}  // namespace kerrball
