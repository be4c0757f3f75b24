#include "kerrball/analytic/approx_recurrence.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

namespace kerrball {

Precision get_fraction_precision(Precision bits) { return bits + 12; }

double approx_fraction_cost(double steps, Precision bits) {
  const double limbs = std::ceil(static_cast<double>(get_fraction_precision(bits) + 6) / 60);
  return steps *
         (limbs <= 7 ? 1e-7 + limbs * (5e-8 + 6e-9 * limbs) : 2e-6 + 4e-8 * std::pow(limbs, 1.7));
}

ApproxRecurrence::Row ApproxRecurrence::evaluate_row(double n) const {
  const auto evaluate_coefficient = [&](Number Row::*part) {
    return (coefficients_[2].*part * n + coefficients_[1].*part) * n + coefficients_[0].*part;
  };
  return {evaluate_coefficient(&Row::alpha), evaluate_coefficient(&Row::beta),
          evaluate_coefficient(&Row::gamma)};
}

long ApproxRecurrence::find_best_inversion(long limit) const {
  const long depth = 2 * limit + 20;
  std::vector<Number> upper_ratios(depth + 1);
  for (long n = depth - 1; n > 0; --n) {
    const auto [alpha, beta, gamma] = evaluate_row(n);
    upper_ratios[n] = -gamma / (beta + alpha * upper_ratios[n + 1]);
  }
  long best = 0;
  double smallest = std::numeric_limits<double>::infinity();
  Number lower_ratio = 0;
  for (long k = 0; k < limit; ++k) {
    const auto [alpha, beta, gamma] = evaluate_row(k);
    const double size = std::norm(beta + alpha * upper_ratios[k + 1] + gamma * lower_ratio);
    if (size < smallest) {
      smallest = size;
      best = k;
    }
    lower_ratio = -alpha / (beta + gamma * lower_ratio);
  }
  return best;
}

double ApproxRecurrence::estimate_damping(double n) const {
  const auto [alpha, beta, gamma] = evaluate_row(n);
  const Number product = 4.0 * alpha * gamma;
  const double size = std::sqrt(std::norm(product));
  if (!(size > 0)) return std::norm(beta) > 0 ? std::numeric_limits<double>::infinity() : 0;
  // The mean of the two roots' ratio, in modulus, and its reciprocal.
  const double mean = (std::norm(beta) + std::sqrt(std::norm(beta * beta - product))) / size;
  return std::log2(mean + std::sqrt(std::max(mean * mean - 1, 0.0)));
}

}  // namespace kerrball
