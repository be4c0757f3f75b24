#include "kerrball/radial/leaver/approx_depth.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

namespace kerrball::leaver {

DepthPlanner::DepthPlanner(const ApproxRecurrence& centre, std::complex<double> omega,
                           std::complex<double> separation, std::complex<double> xi,
                           std::complex<double> u)
    : centre_(centre),
      lost_bits_(std::lround(std::clamp(2 * std::log2(1 + std::abs(xi)) - 4, 0.0, 200.0))),
      decay_size_(std::abs(u)),
      log2_damping_(std::log2(u.real())),
      asymptotic_onset_(std::max(
          {4.0, std::abs(xi) + 6 * std::abs(omega), std::abs(separation) / std::norm(u)})) {
  constexpr double max_inversions = 4000;
  const double limit = 8 + 2 * std::abs(xi.imag()) + 8 * std::abs(omega);
  inversion_ = centre_.find_best_inversion(std::lround(std::fmin(limit, max_inversions)));

  const double first = inversion_ + 2;
  samples_.reserve(64);
  samples_.push_back({first, std::log2(first), 0});
  while (samples_.back().damping_bits < 70 && samples_.size() < 100)
    samples_.push_back(compute_next_sample(samples_.back()));
}

DepthPlanner::DepthSample DepthPlanner::compute_next_sample(const DepthSample& sample) const {
  const double next = std::ceil(sample.depth * 1.08) + 2;
  return {next, std::log2(next),
          sample.damping_bits +
              (next - sample.depth) * centre_.estimate_damping((sample.depth + next) / 2)};
}

long DepthPlanner::choose_order(Precision bits) { return std::clamp(bits / 4 + 6, 12L, 1500L); }

double DepthPlanner::find_first_depth(Precision bits, const auto& log2_error) const {
  DepthSample sample = samples_[0];
  for (std::size_t i = 1; sample.depth < max_depth; ++i) {
    if (log2_error(sample.log2_depth) - sample.damping_bits <= -(bits + 2)) return sample.depth;
    sample = i < samples_.size() ? samples_[i] : compute_next_sample(sample);
  }
  return std::numeric_limits<double>::infinity();
}

double DepthPlanner::estimate_depth(Precision bits, const NollertBound& tail) const {
  return find_first_depth(bits,
                          [&](double log2_depth) { return tail.approx_log2_error(log2_depth); });
}

long DepthPlanner::estimate_damping_depth(Precision bits) const {
  return std::lround(std::fmin(find_first_depth(bits, [](double) { return 0.0; }), max_depth));
}

// The k-th term is about the larger of k! / (4 |u| sqrt n)^k and (asymptotic_onset / n)^(k/2).
double DepthPlanner::estimate_depth(Precision bits) const {
  const double k = choose_order(bits);
  const double log2_growth =
      std::log2(std::max(k / (4 * std::numbers::e * decay_size_), std::sqrt(asymptotic_onset_)));
  return find_first_depth(bits, [&](double log2_depth) {
    const double log2_ratio = log2_growth - log2_depth / 2;
    return log2_ratio < -0.32 ? k * log2_ratio + 8 - log2_damping_
                              : std::numeric_limits<double>::infinity();
  });
}

}  // namespace kerrball::leaver
