// Spheroidal harmonics as output.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "io/plot/figure.hpp"
#include "io/report.hpp"
#include "kerrball/angular/harmonic.hpp"

namespace kerrball {

struct HarmonicResult {
  HarmonicLabel label;
  ComplexRational c;
  std::optional<Harmonic> harmonic = std::nullopt;
  std::string cause = {};  ///< why there is no harmonic
};

/// Everything but the parameters.
Report make_harmonic_report(const HarmonicOptions& options, const std::vector<ModeLabel>& labels,
                            const std::shared_ptr<const std::vector<HarmonicResult>>& results);

/// The points x at which a plot of `harmonic_count` harmonics needs their values; none if there are
/// too many to plot.
std::vector<Rational> make_plot_abscissae(std::size_t harmonic_count);

/// The values of each result must end with those at make_plot_abscissae().
plot::Figure make_harmonic_figure(const std::vector<HarmonicResult>& results);

}  // namespace kerrball
