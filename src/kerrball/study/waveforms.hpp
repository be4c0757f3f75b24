// Time evolution on a grid, with an estimate of the grid's error.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "kerrball/dynamics/initial_data.hpp"
#include "kerrball/study/operator_request.hpp"
#include "kerrball/support/parallel.hpp"

namespace kerrball {

struct EvolutionRequest {
  /// The limit on the product of the lengths of all lists.
  static constexpr double max_values = 1e7;

  OperatorRequest matrices = {};
  CoarseGrid coarse = {};
  InitialData initial_data = {};
  /// In units of M.
  std::vector<Rational> times = {};
  std::vector<Rational> sigmas = {0};
  std::vector<Rational> xs = {1};
  long digits = 30;
};

struct WaveformValue {
  /// Psi of the equation on the grid. It satisfies has_digits(), and is absent if unproved.
  std::optional<Complex> matrix_value = std::nullopt;
  /// |Psi - Psi on the coarse grid|: an estimate of the grid's error, not a bound.
  std::optional<double> grid_difference = std::nullopt;
};

/// The values at one point, one for each time.
struct Waveform {
  Sector sector;
  Rational sigma = 0;
  Rational x = 0;
  std::vector<WaveformValue> values = {};
  /// About the largest Im M omega of the matrix. If it is positive, the solution can grow.
  double approx_growth_rate = 0;
  /// Why a matrix_value is absent.
  std::string cause = {};
};

/// One for each s, m, spin, sigma and x, in that order. Throws BadInput before any work is done.
std::vector<Waveform> certified_waveforms(const EvolutionRequest& request,
                                          const Execution& execution = {});

}  // namespace kerrball
