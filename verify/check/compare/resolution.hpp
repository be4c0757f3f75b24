// How a solver's error depends on its resolution, and whether it converges to the true value.
#pragma once

#include <span>

#include "kerrball/study/convergence/decay_law.hpp"
#include "kerrball/support/parallel.hpp"
#include "verify/check/compare/row_result.hpp"

namespace kerrball::check {

/// The rows of one table, mode and spin. The errors are proved; everything else is estimated.
struct ResolutionSeries {
  struct Point {
    /// N, or the reciprocal of the step.
    Rational size;
    RowResult* result;
  };
  /// In order of size.
  std::vector<Point> points;
  ChosenLaw law = {};
  /// The limit of the values minus the true value, if that exceeds the tolerance.
  std::optional<std::complex<double>> limit_error = std::nullopt;
  /// Why the series fails; empty if it passes.
  std::string failure = {};

  const RowResult& finest() const { return *points.back().result; }
};

/// Fits each series of one table, and marks the rows whose error is not a failure: all but the
/// finest, and that too if the errors still decrease to 0 by the fitted law.
std::vector<ResolutionSeries> analyze_resolution(std::span<RowResult> results,
                                                 const Tolerances& tolerances,
                                                 const Execution& execution);

}  // namespace kerrball::check
