// Masses and spins as output.
#pragma once

#include "io/plot/figure.hpp"
#include "io/report.hpp"
#include "kerrball/curves/remnant.hpp"

namespace kerrball {

/// Everything but the parameters.
Report make_remnant_report(const RemnantRequest& request, const RemnantSearch& search);

/// The masses that the frequency and the damping time each imply, against the spin.
plot::Figure make_remnant_figure(const RemnantRequest& request, const RemnantSearch& search);

}  // namespace kerrball
