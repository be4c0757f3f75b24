// Each hypothesis models log error as a law, plus subleading terms, plus scatter, down to a floor.
// The model is linear and Gaussian, so its evidence (marginal likelihood) follows from one Cholesky
// factorisation. Terms that do not improve the fit lower the evidence.
#include "kerrball/study/convergence/decay_law.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <span>

#include <Eigen/Cholesky>

namespace kerrball {
namespace {

using DecaySamples = std::span<const DecaySample>;

struct ErrorFloor {
  double log_level = -HUGE_VAL;
  /// A constant offset, and not noise.
  bool is_constant = false;

  bool exists() const { return std::isfinite(log_level); }
  double get_fraction_of(double log_error) const { return std::exp(log_level - log_error); }
};

struct Hypothesis {
  ErrorFloor floor;
  double exponent = 0;
  /// Prior standard deviations in log error: of the subleading terms at the coarsest sample, and of
  /// the scatter.
  double subleading = 0;
  double scatter = 0;

  double variance(const DecaySample& sample) const {
    const double floor_deviation =
        floor.get_fraction_of(sample.log_error) * (floor.is_constant ? 0.1 : 0.7);
    return scatter * scatter + floor_deviation * floor_deviation;
  }
};

/// The terms are the level, the decrease, the shift due to the floor, and four subleading terms.
constexpr std::size_t term_count = 7;
constexpr std::size_t first_subleading = 3;
using Terms = std::array<double, term_count>;
/// The prior standard deviation of the level and of the total decrease, in log error.
constexpr double wide_prior = 15;

struct Evidence {
  double log_likelihood = -HUGE_VAL;
  Hypothesis hypothesis = {};
  DecayLaw law = {};
  std::size_t fitted_count = 0;
};

/// Each is scaled so that its coefficient has a prior of variance 1.
std::vector<Terms> compute_terms(DecaySamples samples, const ErrorFloor& floor, double exponent) {
  const DecaySample& first = samples.front();
  const DecaySample& last = samples.back();
  const double start = to_decay_variable(first.size, exponent);
  const double length = to_decay_variable(last.size, exponent) - start;
  const double decrease = std::max(0.0, first.log_error - last.log_error);
  std::vector<Terms> terms;
  for (const DecaySample& sample : samples) {
    const double progress = (to_decay_variable(sample.size, exponent) - start) / length;
    const double inverse = first.size / sample.size;
    const double faster =
        exponent == 1 ? std::exp(-0.3 * decrease * progress) : std::pow(inverse, 3) / 2;
    terms.push_back({wide_prior, -std::max(wide_prior, decrease) * progress,
                     floor.get_fraction_of(sample.log_error), inverse, inverse * inverse, faster,
                     faster * faster});
  }
  return terms;
}

/// With terms T, variances V and values y, the coefficients have the precision 1 + T' T / V = L L'.
Evidence compute_evidence(DecaySamples samples, const std::vector<Terms>& terms,
                          const Hypothesis& hypothesis) {
  const double origin = samples.front().log_error;
  using Vector = Eigen::Matrix<double, term_count, 1>;
  Eigen::Matrix<double, term_count, term_count> precision;
  precision.setIdentity();
  Vector moment = Vector::Zero();
  double deviance = 0;  // -2 log likelihood
  for (std::size_t index = 0; index < samples.size(); ++index) {
    Vector row(terms[index].data());
    row.tail<term_count - first_subleading>() *= hypothesis.subleading;
    const double weight = 1 / hypothesis.variance(samples[index]);
    const double y = samples[index].log_error - origin;
    deviance += weight * y * y + std::log(2 * std::numbers::pi / weight);
    moment += weight * y * row;
    precision.noalias() += weight * row * row.transpose();
  }
  const auto cholesky = precision.llt();
  deviance += 2 * std::log(cholesky.matrixLLT().diagonal().prod());
  Vector level = Vector::Unit(0) * terms.back()[0];
  Vector decrease = Vector::Unit(1) * -terms.back()[1];
  for (Vector* vector : {&moment, &level, &decrease}) cholesky.matrixL().solveInPlace(*vector);
  const double start = to_decay_variable(samples.front().size, hypothesis.exponent);
  const double length = to_decay_variable(samples.back().size, hypothesis.exponent) - start;
  const double rate = decrease.dot(moment) / length;
  const DecayLaw law{hypothesis.exponent, rate, origin + level.dot(moment) + rate * start, 0,
                     decrease.norm() / length};
  return {-(deviance - moment.squaredNorm()) / 2, hypothesis, law, samples.size()};
}

/// For samples on the floor. Rounding errors scatter widely, so the distribution is heavy-tailed.
double compute_floor_log_likelihood(DecaySamples samples, const DecayLaw& law,
                                    const ErrorFloor& floor) {
  double sum = 0;
  for (const DecaySample& sample : samples) {
    const double above = std::exp(std::min(50.0, law.log_error(sample.size) - floor.log_level));
    const double width = floor.is_constant ? std::min(0.5, 0.003 + above) : 0.5;
    const double deviation = sample.log_error - floor.log_level - std::log1p(above * above) / 2;
    sum -= std::log(std::numbers::pi * (width + deviation * deviation / width));
  }
  return sum;
}

/// The levels of the samples, and levels slightly below the last sample.
std::vector<ErrorFloor> list_candidate_floors(DecaySamples samples) {
  const double last = samples.back().log_error;
  std::vector<ErrorFloor> floors{{}, {last, true}};
  for (const double depth : {0.4, 1.0, 2.0, 3.0}) {
    floors.insert(floors.end(), {{last - depth, true}, {last - depth, false}});
  }
  const std::size_t known = floors.size();
  for (const DecaySample& sample : samples.subspan(3)) {
    const auto is_near = [&](const ErrorFloor& x) {
      return std::abs(x.log_level - sample.log_error) < 0.4;
    };
    const bool is_low = sample.log_error < last + 3;
    if (is_low && std::none_of(floors.begin() + known, floors.end(), is_near)) {
      floors.push_back({sample.log_error, false});
    }
  }
  return floors;
}

/// Without this test, the subleading terms alone could be accepted as a law.
bool has_significant_decay(const DecayLaw& law, DecaySamples samples) {
  const double decrease = law.log_error(samples.front().size) - law.log_error(samples.back().size);
  return decrease > 0.5 && law.rate > 5 * law.rate_error;
}

Evidence fit_above_floor(DecaySamples samples, const ErrorFloor& floor) {
  // The penalty for selecting a floor, or a stretched exponent, among many candidates.
  constexpr double selection_penalty = 2.5;
  const auto is_near_floor = [&](const DecaySample& x) {
    return floor.get_fraction_of(x.log_error) > 0.3;
  };
  const DecaySamples above(samples.begin(),
                           std::find_if(samples.begin(), samples.end(), is_near_floor));
  Evidence best;
  if (above.size() < 3) return best;
  for (const double exponent : {0.0, 1.0, 0.3, 0.4, 0.5, 0.6, 1.5, 2.0}) {
    const bool is_stretched = exponent != 0 && exponent != 1;
    if (is_stretched && above.size() < 4) break;
    const std::vector<Terms> terms = compute_terms(above, floor, exponent);
    for (const double subleading : {0.01, 0.2, 1.0}) {
      for (const double scatter : {0.001, 0.005, 0.02, 0.08, 0.3, 0.9}) {
        Evidence evidence = compute_evidence(above, terms, {floor, exponent, subleading, scatter});
        if (!has_significant_decay(evidence.law, above)) continue;
        if (floor.exists()) {
          evidence.log_likelihood +=
              compute_floor_log_likelihood(samples.subspan(above.size()), evidence.law, floor);
        }
        evidence.log_likelihood -=
            selection_penalty * ((floor.exists() ? 1 : 0) + (is_stretched ? 1 : 0));
        if (evidence.log_likelihood > best.log_likelihood) best = evidence;
      }
    }
  }
  return best;
}

/// For pure scatter around a constant level, with the same prior for that level.
double compute_noise_log_likelihood(DecaySamples samples) {
  const auto count = static_cast<double>(samples.size());
  double mean = 0;
  double variance = 1e-6;
  for (const DecaySample& sample : samples) mean += sample.log_error / count;
  for (const DecaySample& sample : samples)
    variance += std::pow(sample.log_error - mean, 2) / (count - 1);
  return -(count - 1) * (1 + std::log(2 * std::numbers::pi * variance)) / 2 -
         std::log(wide_prior * std::sqrt(2 * std::numbers::pi * count));
}

/// Limits the sample count; more samples cost time and barely change the fit.
std::vector<DecaySample> subsample(const std::vector<DecaySample>& samples) {
  constexpr std::size_t max_sample_count = 80;
  if (samples.size() <= max_sample_count) return samples;
  std::vector<DecaySample> kept;
  for (std::size_t i = 0; i < max_sample_count; ++i) {
    // Denser at the coarse sizes, where the errors change most.
    kept.push_back(samples[i + i * i * (samples.size() - max_sample_count) /
                                   ((max_sample_count - 1) * (max_sample_count - 1))]);
  }
  return kept;
}

}  // namespace

ChosenLaw choose_law(const std::vector<DecaySample>& samples) {
  if (samples.size() < 3) return {};
  std::vector<DecaySample> kept = subsample(samples);
  Evidence best;
  for (const ErrorFloor& floor : list_candidate_floors(kept)) {
    const Evidence evidence = fit_above_floor(kept, floor);
    if (evidence.log_likelihood > best.log_likelihood) best = evidence;
  }
  if (!(best.log_likelihood > compute_noise_log_likelihood(kept) + 2.5)) return {};
  DecayLaw law = best.law;
  const double last_size = kept[best.fitted_count - 1].size;
  const ErrorFloor& floor = best.hypothesis.floor;
  const bool has_visible_floor =
      best.fitted_count < kept.size() || floor.get_fraction_of(kept.back().log_error) > 0.1;
  kept.resize(best.fitted_count);
  for (DecaySample& sample : kept) sample.weight = 1 / best.hypothesis.variance(sample);
  const LawKind kind = law.exponent == 0   ? LawKind::power
                       : law.exponent == 1 ? LawKind::exponential
                                           : LawKind::stretched;
  law.residual = fit_with_exponent(kept, law.exponent).residual;
  if (kind == LawKind::stretched) {
    const double relative_error = law.rate_error / law.rate;
    law = fit_decay(kept).value().free;
    law.rate_error = std::max(law.rate_error, relative_error * law.rate);
  }
  return {kind, law, last_size, has_visible_floor ? std::optional(floor.log_level) : std::nullopt};
}

}  // namespace kerrball
