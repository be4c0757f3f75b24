// Compares QR with the separable solver.
#pragma once

#include "kerrball/collocation/spectrum.hpp"
#include "verify/comparison.hpp"

namespace kerrball::verify {

/// Whether the lists have equal sizes, and each ball of `first` overlaps a distinct ball of
/// `second`.
bool match_one_to_one(const std::vector<Complex>& first, const std::vector<Complex>& second);

std::vector<Complex> get_matrix_frequencies(const MatrixSpectrum& spectrum);

/// Compares complete spectra in both gauges. `full` adds the paper's grid.
Comparisons compare_solvers(bool full, const Execution& execution);

}  // namespace kerrball::verify
