// The error of the collocation grids, measured against Kerr balls. See docs/guides/convergence.md.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "kerrball/collocation/problem.hpp"
#include "kerrball/modes/find.hpp"
#include "kerrball/study/convergence/decay_fit.hpp"
#include "kerrball/study/mode_request.hpp"

namespace kerrball {

/// What a size N sets: N1 = N and N2 = N / 5 as in the paper, N1 alone, or N2 alone. A grid has
/// N1 + 1 points in sigma and N2 + 1 in x.
enum class VariedAxis { both, radial, angular };
std::string_view to_string(VariedAxis varied);

struct ConvergenceRequest {
  static constexpr int max_size = 600;

  /// Its `digits` are the target of the grid prediction.
  ModeRequest modes;
  std::vector<Gauge> gauges = {Gauge::radial};
  /// If empty: 10:55:5, or 2:12 if only N2 varies.
  std::vector<int> sizes = {};
  VariedAxis varied = VariedAxis::both;
  /// The size that does not vary. By default N1 is 55, and N2 is increased until it is resolved.
  std::optional<int> fixed_size = std::nullopt;

  std::vector<int> get_sizes() const;
};

/// Enclosures of distances in omega, relative to |omega| of the Kerr mode. The resolved grid has
/// the same N1 and enough points in x for a negligible angular error.
struct GridErrors {
  Real total;    ///< from this grid to Kerr
  Real radial;   ///< from the resolved grid to Kerr
  Real angular;  ///< from this grid to the resolved one

  bool is_angular_dominant() const { return is_certainly_less(radial, angular); }
};

struct ConvergencePoint {
  int size = 0;
  Grid grid;
  std::optional<GridErrors> errors = std::nullopt;
  std::string cause = {};  ///< why the grid has no eigenvalue that belongs to the mode
  /// See compute_eigenfunction_error(). Absent if the eigenvector or the Kerr function is unproved.
  std::optional<Real> eigenfunction_error = std::nullopt;
};

struct ConvergenceSeries {
  ModeResult mode;  ///< without an enclosure there are no points
  Gauge gauge = Gauge::radial;
  std::vector<ConvergencePoint> points = {};
  std::optional<DecayFit> radial_fit = std::nullopt;   ///< against N1
  std::optional<DecayFit> angular_fit = std::nullopt;  ///< against N2
};

/// Ordered by label, spin and gauge. Throws BadInput before it computes anything.
std::vector<ConvergenceSeries> measure_convergence(const ConvergenceRequest& request,
                                                   const Execution& execution = {});

/// The natural logarithm of the error, or nullopt unless it is known to three digits.
std::optional<double> approx_log_error(const Real& error);

/// The point counts at which the fits predict each error to be below 10^-digits / 2.
struct GridPrediction {
  std::optional<long> n1;
  std::optional<long> n2;
};
GridPrediction predict_grid(const ConvergenceSeries& series, long digits);

}  // namespace kerrball
