// Least-squares fits of error = C exp(-rate N^exponent), on the logarithm of the error. These are
// estimates.
#pragma once

#include <optional>
#include <vector>

namespace kerrball {

struct DecaySample {
  double size;
  double log_error;  ///< natural logarithm
  double weight = 1;
};

struct DecayLaw {
  /// 0 stands for the limit of small exponents, the power law C N^-rate.
  double exponent = 1;
  double rate = 0;
  double log_prefactor = 0;
  /// The root mean square of the misfit, in decimal digits.
  double residual = 0;
  /// The standard error of the rate, at this exponent.
  double rate_error = 0;

  double log_error(double size) const;
  /// The smallest integer size with an error below exp(log_error), or nullopt if there is none.
  std::optional<long> predict_size(double log_error) const;
};

struct DecayFit {
  DecayLaw free;         ///< with the best exponent from 0.1 to 3
  DecayLaw exponential;  ///< with the exponent 1
  int samples = 0;
};

/// Returns nullopt for fewer than four distinct sizes, one more than the number of parameters.
std::optional<DecayFit> fit_decay(const std::vector<DecaySample>& samples);

/// A linear fit with a fixed exponent. Requires two distinct sizes.
DecayLaw fit_with_exponent(const std::vector<DecaySample>& samples, double exponent);

/// N^exponent, or log N for the exponent 0.
double to_decay_variable(double size, double exponent);

}  // namespace kerrball
