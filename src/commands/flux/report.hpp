// Fluxes as output.
#pragma once

#include <memory>
#include <vector>

#include "io/plot/figure.hpp"
#include "io/report.hpp"
#include "kerrball/study/fluxes.hpp"

namespace kerrball {

/// Everything but the parameters. Without modes, the tabular rows are the sums.
Report make_flux_report(const std::shared_ptr<const std::vector<OrbitFluxes>>& results, long digits,
                        bool with_modes);

/// The flux of each l, summed over m, at infinity and at the horizon.
plot::Figure make_flux_figure(const std::vector<OrbitFluxes>& results);

}  // namespace kerrball
