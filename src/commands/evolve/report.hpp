// Waveforms as output.
#pragma once

#include <memory>
#include <vector>

#include "io/plot/figure.hpp"
#include "io/report.hpp"
#include "kerrball/study/waveforms.hpp"

namespace kerrball {

Report make_evolve_report(const EvolutionRequest& request,
                          const std::shared_ptr<const std::vector<Waveform>>& waveforms);

/// |Psi| against t on a linear axis, where the ringdown is straight, and on a logarithmic one,
/// where the tail is.
plot::Figure make_waveform_figure(const EvolutionRequest& request,
                                  const std::vector<Waveform>& waveforms);

}  // namespace kerrball
