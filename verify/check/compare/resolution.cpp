#include "verify/check/compare/resolution.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/format.h>

#include "verify/check/compare/locate.hpp"

namespace kerrball::check {
namespace {

std::vector<ResolutionSeries> group_series(std::span<RowResult> results) {
  const bool has_steps = std::any_of(results.begin(), results.end(), [](const RowResult& x) {
    return x.row->resolution && *x.row->resolution < 1;
  });
  std::map<std::tuple<ModeLabel, Spin, std::vector<std::string>>, std::size_t> indices;
  std::vector<ResolutionSeries> all_series;
  for (RowResult& result : results) {
    const std::optional<Rational>& resolution = result.row->resolution;
    if (!resolution || !result.error || result.verdict == Verdict::duplicate ||
        (result.reference && !result.has_mode_label()))
      continue;
    std::vector<std::string> inputs;
    for (const ComplexRational& input : result.row->inputs) inputs.push_back(input.to_string());
    if (!result.row->omega) inputs.push_back(std::to_string(result.row->values.front().index));
    const auto [entry, is_new] = indices.try_emplace(
        {to_signed_branch(result.label, result.a), result.a, inputs}, all_series.size());
    if (is_new) all_series.emplace_back();
    all_series[entry->second].points.push_back(
        {has_steps ? 1 / *resolution : *resolution, &result});
  }
  for (ResolutionSeries& series : all_series)
    std::stable_sort(series.points.begin(), series.points.end(),
                     [](const auto& x, const auto& y) { return x.size < y.size; });
  return all_series;
}

/// The L of L + c exp(-rate u) through three errors, where u is N (exponent 1) or log N (0).
std::optional<std::complex<double>> extrapolate_limit(std::span<const SignedError, 3> errors,
                                                      double exponent) {
  const auto get_step = [&](std::size_t i) {
    return to_decay_variable(errors[i + 1].size, exponent) -
           to_decay_variable(errors[i].size, exponent);
  };
  const double ratio =
      std::abs(errors[0].error - errors[1].error) / std::abs(errors[1].error - errors[2].error);
  // The unknown is the decrease of the logarithm over the second step.
  const auto predict_ratio = [&](double decrease) {
    return std::expm1(decrease * get_step(0) / get_step(1)) / -std::expm1(-decrease);
  };
  double low = 0.05;
  double high = 50;
  if (!(predict_ratio(low) < ratio && ratio < predict_ratio(high))) return std::nullopt;
  for (int i = 0; i < 60; ++i)
    (predict_ratio((low + high) / 2) < ratio ? low : high) = (low + high) / 2;
  return errors[2].error + (errors[2].error - errors[1].error) / std::expm1(low);
}

/// A limit far below the last error. Subleading terms also extrapolate to a nonzero limit, but one
/// that decreases with N, so successive extrapolations must agree.
std::optional<std::complex<double>> find_stable_limit(const std::vector<SignedError>& errors) {
  std::vector<SignedError> spaced;
  for (auto error = errors.rbegin(); error != errors.rend() && spaced.size() < 5; ++error) {
    if (spaced.empty() || std::abs(error->error) > 1.3 * std::abs(spaced.front().error))
      spaced.insert(spaced.begin(), *error);
  }
  for (const double exponent : {0.0, 1.0}) {
    if (spaced.size() < 4) break;
    const auto limit = extrapolate_limit(std::span(spaced).last<3>(), exponent);
    bool is_stable = limit.has_value();
    for (std::size_t i = 0; is_stable && i + 3 < spaced.size(); ++i) {
      const auto earlier = extrapolate_limit(std::span(spaced).subspan(i).first<3>(), exponent);
      is_stable = earlier && std::abs(*earlier - *limit) < 0.03 * std::abs(*limit);
    }
    if (is_stable) return limit;
  }
  return std::nullopt;
}

/// A stretched exponential whose exponent agrees with 1 is an exponential.
void simplify_law(ChosenLaw& chosen, std::vector<DecaySample> samples) {
  if (chosen.kind != LawKind::stretched || std::abs(chosen.law.exponent - 1) > 0.15) return;
  std::erase_if(samples, [&](const DecaySample& sample) { return sample.size > chosen.last_size; });
  chosen.kind = LawKind::exponential;
  chosen.law = fit_with_exponent(samples, 1);
}

/// Why a series whose finest row is beyond the tolerance fails; empty if it is still converging.
std::string find_failure(const ResolutionSeries& series, const std::vector<DecaySample>& samples,
                         double tolerance) {
  const ChosenLaw& chosen = series.law;
  if (series.limit_error)
    return fmt::format("the values converge to a limit that is {:.1e} from the true value",
                       std::abs(*series.limit_error));
  if (samples.size() < 3)
    return "the finest row exceeds the tolerance, and a convergence law requires three resolutions";
  const DecaySample& last = samples.back();
  const DecaySample& previous = samples[samples.size() - 2];
  if (last.log_error > previous.log_error + 0.1)
    return fmt::format("the error rises to {:.1e} at N = {:.6g}", std::exp(last.log_error),
                       last.size);
  if (chosen.kind == LawKind::none)
    return "the finest row exceeds the tolerance, and the errors follow no convergence law";
  if (chosen.log_floor && *chosen.log_floor > std::log(tolerance))
    return fmt::format("the errors stop decreasing at about {:.1e}", std::exp(*chosen.log_floor));
  const double predicted_decrease =
      chosen.law.log_error(previous.size) - chosen.law.log_error(last.size);
  const bool is_smallest =
      std::all_of(samples.begin(), samples.end() - 1,
                  [&](const DecaySample& x) { return x.log_error > last.log_error; });
  if (chosen.last_size < last.size || !is_smallest ||
      previous.log_error - last.log_error < predicted_decrease / 3)
    return fmt::format("the error at N = {:.6g} does not follow the convergence law", last.size);
  return "";
}

/// Of several rows with one size, the one with the largest error is fitted.
void fit_series(ResolutionSeries& series, const Tolerances& tolerances) {
  std::vector<DecaySample> samples;
  std::vector<SignedError> errors;
  for (const auto& [exact_size, result] : series.points) {
    const double size = exact_size.approx();
    const double log_error = log(result->error.value().upper()).approx();
    if (!(size > 0 && size < 1e100 && std::isfinite(log_error))) continue;
    if (!samples.empty() && samples.back().size == size) {
      if (samples.back().log_error > log_error) continue;
      samples.pop_back();
      errors.pop_back();
    }
    samples.push_back({size, log_error});
    errors.push_back({size, result->error->approx()});
    if (!result->row->omega) continue;
    const Complex& omega = result->reference.value().omega();
    errors.back().error = (result->omega(omega.precision() + 64) - omega).approx();
  }
  auto limit = find_nonzero_limit(errors);
  series.law = limit ? choose_law_above_offset(errors, *limit) : ChosenLaw();
  if (series.law.kind == LawKind::none) series.law = choose_law(samples);
  simplify_law(series.law, samples);
  if (samples.empty() || samples.back().log_error < std::log(tolerances.main.approx())) return;
  if (!limit) limit = find_stable_limit(errors);
  if (limit &&
      std::abs(*limit) > std::max(tolerances.main.approx(), series.finest().approx_rounding()))
    series.limit_error = limit;
  series.failure = find_failure(series, samples, tolerances.main.approx());
}

void mark_coarse_rows(ResolutionSeries& series, const Tolerances& tolerances) {
  for (const auto& [size, result] : series.points) {
    if (result->verdict != Verdict::inaccurate) continue;
    // A coarse grid also perturbs the auxiliary outputs, but not far more than the main result.
    const auto is_unexplained = [&, error = result->error.value()](const OutputError& x) {
      return x.is_too_large && is_certainly_less(1000 * error, x.error);
    };
    const bool is_converging =
        series.failure.empty() && series.law.kind != LawKind::none &&
        series.law.last_size >= size.approx() &&
        is_certainly_less(Real(tolerances.main, 64), result->error.value()) &&
        std::none_of(result->output_errors.begin(), result->output_errors.end(), is_unexplained);
    result->is_coarse = size < series.points.back().size || is_converging;
    if (!result->is_coarse && !series.failure.empty()) result->notes.push_back(series.failure);
  }
}

}  // namespace

std::vector<ResolutionSeries> analyze_resolution(std::span<RowResult> results,
                                                 const Tolerances& tolerances,
                                                 const Execution& execution) {
  std::vector<ResolutionSeries> all_series = group_series(results);
  parallel_for(all_series.size(), execution, "fitting", [&](std::size_t i) {
    fit_series(all_series[i], tolerances);
    mark_coarse_rows(all_series[i], tolerances);
  });
  return all_series;
}

}  // namespace kerrball::check
