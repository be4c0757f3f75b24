// Selects the convergence law of a solver's errors, and their floor. These are estimates.
#pragma once

#include <complex>
#include <optional>
#include <vector>

#include "kerrball/study/convergence/decay_fit.hpp"

namespace kerrball {

enum class LawKind { none, power, exponential, stretched };

struct ChosenLaw {
  LawKind kind = LawKind::none;
  /// The leading term. The rate of a power law is its order, and the rate's error allows for
  /// subleading terms.
  DecayLaw law = {};
  /// The largest fitted size. Larger sizes are too close to the floor.
  double last_size = 0;
  /// The natural logarithm of the error floor, if there is one.
  std::optional<double> log_floor = std::nullopt;
};

/// The sizes must be strictly increasing. A law requires three samples above the floor, and a
/// decrease that is significant compared with their scatter.
ChosenLaw choose_law(const std::vector<DecaySample>& samples);

struct SignedError {
  double size;
  std::complex<double> error;
};

/// The limit of the errors, if it differs significantly from 0. The sizes must be strictly
/// increasing.
std::optional<std::complex<double>> find_nonzero_limit(const std::vector<SignedError>& errors);

/// Subtracts a constant offset, which leaves more samples to fit. A law requires three errors well
/// above the offset.
ChosenLaw choose_law_above_offset(const std::vector<SignedError>& errors,
                                  std::complex<double> offset);

}  // namespace kerrball
