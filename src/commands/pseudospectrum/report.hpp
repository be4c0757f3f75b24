// Pseudospectra as output.
#pragma once

#include <memory>
#include <vector>

#include "io/plot/figure.hpp"
#include "io/report.hpp"
#include "kerrball/study/pseudospectra.hpp"

namespace kerrball {

Report make_pseudospectrum_report(
    const PseudospectrumRequest& request,
    const std::shared_ptr<const std::vector<MatrixPseudospectrum>>& maps);

/// One panel for each map: the contours of log10 epsilon with the eigenvalues, on one colour scale.
/// If `re` or `im` has one value, log10 epsilon along the other.
plot::Figure make_pseudospectrum_figure(const PseudospectrumRequest& request,
                                        const std::vector<MatrixPseudospectrum>& maps);

}  // namespace kerrball
