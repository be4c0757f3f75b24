// Compares the four methods for a mode: both gauges, Leaver's fraction and the Wronskian.
#pragma once

#include "kerrball/collocation/coefficients.hpp"
#include "verify/comparison.hpp"

namespace kerrball::verify {

/// Prograde and retrograde, overtones, several l and m, and every spin weight.
std::vector<Case> get_standard_cases();

/// For each case, compares the two Kerr proofs, each gauge with the Kerr ball, and the two gauges.
/// `full` uses the paper's grids. Tests pass perturbed operators as `source`.
Comparisons compare_methods(const std::vector<Case>& cases, bool full, const Execution& execution,
                            const CoefficientSource& source = compute_teukolsky_coefficients);

}  // namespace kerrball::verify
