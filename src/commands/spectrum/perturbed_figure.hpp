// The plot of a perturbed spectrum.
#pragma once

#include <vector>

#include "commands/common/mode_figure.hpp"
#include "kerrball/study/spectrum.hpp"

namespace kerrball {

/// Solves the request again without its perturbation, and shows both sets of eigenvalues.
plot::Figure make_perturbed_figure(const SpectrumRequest& request,
                                   const std::vector<SectorSpectrum>& spectra,
                                   const plot::ModeView& view, const Execution& execution);

}  // namespace kerrball
