// Scattering amplitudes as output.
#pragma once

#include <memory>
#include <vector>

#include "io/plot/figure.hpp"
#include "io/report.hpp"
#include "kerrball/study/scatter.hpp"

namespace kerrball {

Report make_scatter_report(const ScatterRequest& request,
                           const std::shared_ptr<const std::vector<Amplitudes>>& results);

/// Each run of `frequency_count` results is one series. Real frequencies show the amplification and
/// the superradiant band, and complex ones the moduli of the amplitudes.
plot::Figure make_scatter_figure(const std::vector<Amplitudes>& results,
                                 std::size_t frequency_count);

}  // namespace kerrball
