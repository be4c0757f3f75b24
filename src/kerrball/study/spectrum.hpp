// Certified eigenvalues of the collocation matrix, filtered on a second grid. Each one that passes
// the filter is confirmed as a Kerr mode by a method that uses no grid.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "kerrball/collocation/spectrum.hpp"
#include "kerrball/counting/search.hpp"
#include "kerrball/dynamics/eigenvectors.hpp"
#include "kerrball/modes/find.hpp"

namespace kerrball {

/// The coarse grid of the filter, smaller than `fine` in the ratio of 50x10 to 55x11.
Grid get_default_coarse_grid(const Grid& fine);

/// A window in which a spectrum is compared with a count of the Kerr modes.
struct SpectrumAudit {
  Window window;
  /// If empty, those that are likely to have a mode in the window, and one more.
  std::vector<int> l = {};
  Rational strip = SearchOptions().strip;
};

struct SpectrumRequest {
  std::vector<int> s = {-2};
  std::vector<int> m = {};
  std::vector<Spin> spins = {};
  Gauge gauge = Gauge::radial;
  Grid grid = {40, 8};
  bool filter = true;
  /// The default is get_default_coarse_grid(grid).
  std::optional<Grid> coarse = std::nullopt;
  Rational tolerance = {1, 1000};
  Solver solver = Solver::separable;
  /// Whether to list the eigenvalues that fail the filter too.
  bool all = false;
  bool confirm = true;
  ProofOptions proof = {};
  /// Requires `confirm`.
  std::optional<SpectrumAudit> audit = std::nullopt;
  /// V, which changes L1 to L1 - V. With it the solver is QR, and no row is confirmed.
  std::optional<GridFunction> perturbation = std::nullopt;
  EigenvalueExtras extras = {};
  /// The number of sigma derivatives in the norm of the condition numbers.
  int derivatives = 0;

  Grid coarse_grid() const { return coarse.value_or(get_default_coarse_grid(grid)); }
  bool confirms_modes() const { return confirm && !perturbation; }
  OperatorProblem make_problem(const Sector& sector, const Grid& points) const {
    return {{sector, gauge, points}, perturbation, derivatives};
  }
};

struct SpectrumRow {
  MatrixEigenvalue eigenvalue;
  /// The filter's estimate of the relative error; none without the filter.
  std::optional<double> grid_difference = std::nullopt;
  bool passed_filter = true;
  /// The Kerr mode that the eigenvalue approximates, and what is known of its labels.
  std::optional<KerrEnclosure> mode = std::nullopt;
  std::optional<ModeLabel> label = std::nullopt;
  std::optional<int> l = std::nullopt;
  std::optional<Branch> branch = std::nullopt;
  /// Why an eigenvalue that passed the filter has no Kerr mode.
  std::string cause = {};
  MatrixExtras extras = {};
  /// |1 - coarse / fine| for the nearest eigenvalue of the coarse grid: estimates, not bounds.
  std::optional<double> condition_difference = std::nullopt;
  std::optional<double> amplitude_difference = std::nullopt;
};

/// A Kerr mode that is in no row.
struct MissedMode : ModeResult {
  /// A grid that is likely to confirm it, with its default coarse grid; absent if none is
  /// practical.
  std::optional<Grid> suggested_grid = std::nullopt;
  /// In an audit, the mode as the search lists it. If that has no label, `label` has l = n = -1.
  std::optional<FoundMode> found = std::nullopt;
};

struct SectorSpectrum {
  Sector sector;
  /// Least damped first. Empty if the matrix's eigenvalues could not be proved: see `failure`.
  std::vector<SpectrumRow> rows = {};
  Solver solver = Solver::separable;
  std::string fallback_reason = {};
  std::string failure = {};
  /// With `confirm`, the proved modes that are in no row, among these labels: on both branches,
  /// each l up to the highest confirmed, and each n up to the highest confirmed for that l and
  /// branch. The lowest l and n = 0 are always included, and a row without a label does not extend
  /// the range of n. In an audit, all modes of `search` that are in no row.
  std::vector<MissedMode> missed = {};
  /// The labels of that range that are in no row and could not be proved, with their causes.
  std::vector<ModeResult> undecided = {};
  /// Present only in an audit.
  std::optional<ModeSearch> search = std::nullopt;
};

/// One for each s, m and spin, in that order. Throws BadInput before any work is done.
std::vector<SectorSpectrum> certified_spectra(const SpectrumRequest& request,
                                              const Execution& execution = {});

}  // namespace kerrball
