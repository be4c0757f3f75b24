#include <cmath>
#include <map>
#include <utility>

#include "commands/common/titles.hpp"
#include "commands/flux/report.hpp"

namespace kerrball {

plot::Figure make_flux_figure(const std::vector<OrbitFluxes>& results) {
  plot::Figure figure{.columns = 2, .width = 5.6, .height = 3.9};
  for (const bool at_infinity : {true, false}) {
    plot::Panel panel{.title = at_infinity ? "at infinity" : "at the horizon",
                      .x = {.label = "ℓ", .integer_ticks = true},
                      .y = {"|dE/dt| (M/μ)², summed over m", true}};
    for (std::size_t n = 0; n < results.size(); ++n) {
      const CircularOrbit& orbit = results[n].orbit;
      std::map<int, double> flux_by_l;
      for (const FluxMode& mode : results[n].modes) {
        const std::optional<Real>& flux = at_infinity ? mode.flux_infinity : mode.flux_horizon;
        flux_by_l[mode.l] += flux ? std::abs(flux->approx()) : NAN;
      }
      plot::Series series =
          plot::make_series(plot::format_spin_title(orbit.a()) +
                                (orbit.r() ? ", r/M = " + orbit.r()->to_string() : ", ISCO"),
                            n, results.size());
      series.marker = plot::Marker::disc;
      for (const auto& [l, flux] : flux_by_l)
        series.points.push_back({static_cast<double>(l), flux});
      panel.series.push_back(std::move(series));
    }
    figure.panels.push_back(std::move(panel));
  }
  return figure;
}

}  // namespace kerrball
