#include "kerrball/study/waveforms.hpp"

#include <cmath>
#include <string_view>
#include <utility>

#include <fmt/format.h>

#include "kerrball/ball/decimal.hpp"
#include "kerrball/dynamics/eigenvectors.hpp"
#include "kerrball/dynamics/evolution.hpp"
#include "kerrball/study/progress.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/float_environment.hpp"
#include "kerrball/support/memory.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball {
namespace {

/// A growing eigenvalue can give values whose decimals would fill the memory.
constexpr long max_value_exponent = 1000;

void validate_coordinates(const std::vector<Rational>& values, std::string_view name, int min) {
  for (const Rational& value : values) {
    if (value < min || value > 1) {
      throw BadInput(fmt::format("{} = {} is out of range: expected {} to 1", name,
                                 quote(value.to_string()), min));
    }
  }
}

void validate_evolution(const EvolutionRequest& request,
                        const std::vector<OperatorProblem>& problems,
                        const std::optional<Grid>& coarse) {
  validate_times(request.times);
  validate_coordinates(request.sigmas, "sigma", 0);
  validate_coordinates(request.xs, "x", -1);
  const auto point_count = static_cast<double>(request.sigmas.size() * request.xs.size());
  const double count = point_count * static_cast<double>(request.times.size() * problems.size());
  if (count == 0 || count > EvolutionRequest::max_values) {
    throw BadInput(fmt::format("the request has {:.0f} values: expected 1 to {:.0f}", count,
                               EvolutionRequest::max_values));
  }
  require_diagonalisation_memory(problems[0], request.digits);
  const auto rows = static_cast<double>(request.matrices.grid.matrix_size());
  require_memory((3 * count + 3 * point_count * rows) * (200 + static_cast<double>(request.digits)),
                 fmt::format("{:.0f} values at {:.0f} points", count, point_count));
  for (const OperatorProblem& problem : problems) {
    build_initial_state(request.initial_data, problem.collocation, 64);
    if (!coarse) continue;
    const OperatorProblem coarse_problem = problem.with_grid(*coarse);
    validate(coarse_problem);
    build_initial_state(request.initial_data, coarse_problem.collocation, 64);
  }
}

MatrixEvolution evolve_on_grid(const OperatorProblem& problem, const EvolutionRequest& request,
                               const Execution& execution) {
  const Grid& grid = problem.collocation.grid;
  const auto build_functionals = [&](Precision precision) {
    return build_point_functionals(grid, request.sigmas, request.xs, precision);
  };
  return evolve_functionals(problem, request.initial_data, build_functionals, request.times,
                            request.digits, prefix_progress(execution, grid.to_string() + ": "));
}

void store_values(std::vector<Waveform>& waveforms, const MatrixEvolution& evolution, long digits) {
  const Real limit(Rational::power_of_ten(max_value_exponent), 64);
  for (long k = 0; k < std::ssize(waveforms); ++k) {
    Waveform& waveform = waveforms[k];
    waveform.approx_growth_rate = evolution.approx_growth_rate;
    for (long i = 0; i < evolution.values.rows(); ++i) {
      Complex value = evolution.values.get(i, k);
      if (!has_digits(value, digits)) {
        waveform.cause = fmt::format("{} digits were not reached at the precision limit", digits);
      } else if (!is_certainly_less(abs(value.at(64)), limit)) {
        waveform.cause = fmt::format("the value exceeds the limit of 1e{}", max_value_exponent);
      } else {
        waveform.values[i].matrix_value = std::move(value);
      }
    }
  }
}

void store_differences(std::vector<Waveform>& waveforms, const Matrix& coarse, long digits) {
  for (long k = 0; k < std::ssize(waveforms); ++k) {
    for (long i = 0; i < coarse.rows(); ++i) {
      WaveformValue& value = waveforms[k].values[i];
      if (!value.matrix_value || !has_digits(coarse.get(i, k), digits)) continue;
      const Complex difference = *value.matrix_value - coarse.get(i, k);
      const double size = difference.contains_zero() ? 0 : abs(difference).approx();
      if (std::isfinite(size)) value.grid_difference = size;
    }
  }
}

std::vector<Waveform> compute_sector_waveforms(const OperatorProblem& problem,
                                               const EvolutionRequest& request,
                                               const std::optional<Grid>& coarse,
                                               const Execution& execution) {
  std::vector<Waveform> waveforms;
  for (const Rational& sigma : request.sigmas) {
    for (const Rational& x : request.xs) {
      waveforms.push_back(
          {problem.collocation.sector, sigma, x, std::vector<WaveformValue>(request.times.size())});
    }
  }
  try {
    store_values(waveforms, evolve_on_grid(problem, request, execution), request.digits);
  } catch (const Unproved& error) {
    for (Waveform& waveform : waveforms) waveform.cause = error.what();
    return waveforms;
  }
  if (!coarse) return waveforms;
  try {
    store_differences(waveforms,
                      evolve_on_grid(problem.with_grid(*coarse), request, execution).values,
                      request.digits);
  } catch (const Unproved&) {  // NOLINT(bugprone-empty-catch): only the estimates are absent
  }
  return waveforms;
}

}  // namespace

std::vector<Waveform> certified_waveforms(const EvolutionRequest& request,
                                          const Execution& execution) {
  const FloatEnvironmentGuard float_environment;
  const std::vector<OperatorProblem> problems = list_operator_problems(request.matrices);
  const std::optional<Grid> coarse = request.coarse.resolve(request.matrices.grid);
  validate_evolution(request, problems, coarse);
  std::vector<Waveform> waveforms;
  for (std::size_t i = 0; i < problems.size(); ++i) {
    const Execution step = prefix_progress(
        execution,
        problems.size() > 1 ? fmt::format("matrix {}/{}, ", i + 1, problems.size()) : "");
    for (Waveform& waveform : compute_sector_waveforms(problems[i], request, coarse, step))
      waveforms.push_back(std::move(waveform));
  }
  return waveforms;
}

}  // namespace kerrball
