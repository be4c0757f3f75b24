#include <algorithm>
#include <cmath>

#include "kerrball/study/convergence/decay_law.hpp"

namespace kerrball {
namespace {

/// The limit of the curve limit + c N^-p through three points, if their steps shrink.
std::optional<std::complex<double>> extrapolate_limit(const SignedError& x, const SignedError& y,
                                                      const SignedError& z) {
  const double ratio = std::abs(x.error - y.error) / std::abs(y.error - z.error);
  const auto compute_step_ratio = [&](double p) {
    return (std::pow(y.size / x.size, p) - 1) / (1 - std::pow(y.size / z.size, p));
  };
  double low = 0.3;
  double high = 100;
  if (!(ratio > compute_step_ratio(low))) return std::nullopt;
  for (int i = 0; i < 50; ++i)
    (compute_step_ratio((low + high) / 2) < ratio ? low : high) = (low + high) / 2;
  return z.error + (z.error - y.error) / (std::pow(z.size / y.size, low) - 1);
}

}  // namespace

std::optional<std::complex<double>> find_nonzero_limit(const std::vector<SignedError>& errors) {
  const std::size_t count = errors.size();
  if (count < 3) return std::nullopt;
  const SignedError& last = errors.back();
  // The remaining change, if the order of convergence were as low as 1.
  double remaining_change = 0;
  for (const SignedError& earlier : {errors[count - 2], errors[count - 3]}) {
    remaining_change = std::max(
        remaining_change, std::abs(earlier.error - last.error) / (last.size / earlier.size - 1));
  }
  if (count > 3) {
    const std::size_t step = std::max<std::size_t>(1, count / 8);
    const auto get_from_end = [&](std::size_t k) { return errors[count - 1 - k * step]; };
    const auto fine = extrapolate_limit(get_from_end(2), get_from_end(1), get_from_end(0));
    const auto coarse = extrapolate_limit(get_from_end(3), get_from_end(2), get_from_end(1));
    if (fine && coarse &&
        std::abs(*fine) > std::max(20 * std::abs(*fine - *coarse), std::abs(last.error) / 3)) {
      return fine;
    }
  }
  return std::abs(last.error) > 8 * remaining_change ? std::optional(last.error) : std::nullopt;
}

ChosenLaw choose_law_above_offset(const std::vector<SignedError>& errors,
                                  std::complex<double> offset) {
  if (errors.size() < 4 || !(std::abs(errors[2].error) > 3 * std::abs(offset))) return {};
  // The offset is known no better than the last step.
  const double min_deviation = std::max(
      std::abs(offset) / 3, 3 * std::abs(errors.back().error - errors[errors.size() - 2].error));
  std::vector<DecaySample> samples;
  for (const auto& [size, error] : errors) {
    if (!(std::abs(error - offset) > min_deviation)) break;
    samples.push_back({size, std::log(std::abs(error - offset))});
  }
  ChosenLaw chosen = choose_law(samples);
  chosen.log_floor = std::log(std::abs(offset));
  return chosen;
}

}  // namespace kerrball
