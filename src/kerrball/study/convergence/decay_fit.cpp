#include "kerrball/study/convergence/decay_fit.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <set>

namespace kerrball {

double to_decay_variable(double size, double exponent) {
  return exponent == 0 ? std::log(size) : std::pow(size, exponent);
}

double DecayLaw::log_error(double size) const {
  return log_prefactor - rate * to_decay_variable(size, exponent);
}

std::optional<long> DecayLaw::predict_size(double log_error) const {
  constexpr double max_size = 1e9;
  if (rate <= 0) return std::nullopt;
  const double variable = std::max(0.0, log_prefactor - log_error) / rate;
  const double size = exponent == 0 ? std::exp(variable) : std::pow(variable, 1 / exponent);
  if (size > max_size) return std::nullopt;
  return std::max(1L, std::lround(std::ceil(size)));
}

DecayLaw fit_with_exponent(const std::vector<DecaySample>& samples, double exponent) {
  double total = 0;
  for (const DecaySample& sample : samples) total += sample.weight;
  double mean_x = 0;
  double mean_y = 0;
  for (const DecaySample& sample : samples) {
    mean_x += sample.weight * to_decay_variable(sample.size, exponent) / total;
    mean_y += sample.weight * sample.log_error / total;
  }
  double xx = 0;
  double xy = 0;
  for (const DecaySample& sample : samples) {
    const double x = to_decay_variable(sample.size, exponent) - mean_x;
    xx += sample.weight * x * x;
    xy += sample.weight * x * (sample.log_error - mean_y);
  }
  DecayLaw law{exponent, -xy / xx, mean_y - xy / xx * mean_x};
  double squares = 0;
  for (const DecaySample& sample : samples) {
    squares += sample.weight * std::pow(sample.log_error - law.log_error(sample.size), 2);
  }
  law.residual = std::sqrt(squares / total) / std::numbers::ln10;
  law.rate_error = std::sqrt(squares / xx / std::max(1.0, static_cast<double>(samples.size()) - 2));
  return law;
}

std::optional<DecayFit> fit_decay(const std::vector<DecaySample>& samples) {
  constexpr double min_exponent = 0.1;
  constexpr double max_exponent = 3;
  std::set<double> sizes;
  for (const DecaySample& sample : samples) sizes.insert(sample.size);
  if (sizes.size() < 4) return std::nullopt;

  const DecayLaw exponential = fit_with_exponent(samples, 1);
  DecayLaw best = exponential;
  // The first scan covers the whole range; each later one, a step either side of the best so far.
  for (const double step : {5e-2, 1e-3, 2e-5, 4e-7}) {
    const double centre = best.exponent;
    for (int i = -50; i <= 50; ++i) {
      const DecayLaw law =
          fit_with_exponent(samples, std::clamp(centre + i * step, min_exponent, max_exponent));
      if (law.residual < best.residual) best = law;
    }
  }
  return DecayFit{best, exponential, static_cast<int>(samples.size())};
}

}  // namespace kerrball
