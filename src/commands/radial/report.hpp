// Radial solutions as output.
#pragma once

#include <memory>
#include <vector>

#include "io/plot/figure.hpp"
#include "io/report.hpp"
#include "kerrball/study/radial_profiles.hpp"

namespace kerrball {

/// Everything but the parameters.
Report make_radial_report(const std::shared_ptr<const std::vector<RadialProfile>>& profiles,
                          long digits);

/// The modulus and the phase of each solution against r.
plot::Figure make_radial_figure(const std::vector<RadialProfile>& profiles);

}  // namespace kerrball
