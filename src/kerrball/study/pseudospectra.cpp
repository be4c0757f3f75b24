#include "kerrball/study/pseudospectra.hpp"

#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "kerrball/dynamics/pseudospectrum.hpp"
#include "kerrball/study/progress.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/float_environment.hpp"
#include "kerrball/support/memory.hpp"

namespace kerrball {
namespace {

std::vector<OperatorProblem> list_norm_problems(const PseudospectrumRequest& request) {
  std::vector<OperatorProblem> matrices = list_operator_problems(request.matrices);
  if (request.derivatives.empty()) return matrices;
  std::vector<OperatorProblem> problems;
  for (const OperatorProblem& matrix : matrices) {
    for (const int derivatives : request.derivatives)
      problems.push_back({matrix.collocation, matrix.perturbation, derivatives});
  }
  return problems;
}

std::vector<ComplexRational> list_map_frequencies(const PseudospectrumRequest& request,
                                                  std::size_t matrix_count) {
  const double count = static_cast<double>(request.re.size()) *
                       static_cast<double>(request.im.size()) * static_cast<double>(matrix_count);
  if (count == 0 || count > PseudospectrumRequest::max_points) {
    throw BadInput(fmt::format("the request has {:.0f} points: expected 1 to {:.0f}", count,
                               PseudospectrumRequest::max_points));
  }
  require_memory(count * (400 + static_cast<double>(request.digits)),
                 fmt::format("{:.0f} points", count));
  std::vector<ComplexRational> frequencies;
  for (const Rational& im : request.im) {
    for (const Rational& re : request.re) frequencies.push_back({re, im});
  }
  return frequencies;
}

MatrixPseudospectrum compute_pseudospectrum(const OperatorProblem& problem,
                                            const std::vector<ComplexRational>& frequencies,
                                            long digits, const Execution& execution) {
  MatrixPseudospectrum result{problem.collocation.sector, problem.derivatives};
  for (const ComplexRational& at : frequencies) result.points.push_back({at});
  try {
    resolvent::SingularValueMap map =
        enclose_epsilons(problem, frequencies, digits,
                         prefix_progress(execution, problem.collocation.grid.to_string() + ": "));
    result.approx_eigenvalues = std::move(map.approx_eigenvalues);
    for (std::size_t i = 0; i < frequencies.size(); ++i) {
      auto& [ball, cause] = map.values[i];
      if (ball.is_finite()) result.points[i].matrix_epsilon = std::move(ball);
      result.points[i].cause = std::move(cause);
    }
  } catch (const Unproved& error) {
    for (PseudospectrumPoint& point : result.points) point.cause = error.what();
  }
  return result;
}

void store_epsilon_differences(MatrixPseudospectrum& fine, const MatrixPseudospectrum& coarse) {
  for (std::size_t i = 0; i < fine.points.size(); ++i) {
    PseudospectrumPoint& point = fine.points[i];
    const auto& [at, coarse_epsilon, unused, cause] = coarse.points[i];
    if (!point.cause.empty() || !cause.empty() || !point.matrix_epsilon || !coarse_epsilon)
      continue;
    const double difference = abs(1 - *coarse_epsilon / *point.matrix_epsilon).approx();
    if (std::isfinite(difference)) point.grid_difference = difference;
  }
}

}  // namespace

std::vector<MatrixPseudospectrum> certified_pseudospectra(const PseudospectrumRequest& request,
                                                          const Execution& execution) {
  const FloatEnvironmentGuard float_environment;
  const std::vector<OperatorProblem> problems = list_norm_problems(request);
  const std::optional<Grid> coarse = request.coarse.resolve(request.matrices.grid);
  const std::vector<ComplexRational> frequencies = list_map_frequencies(request, problems.size());
  for (const OperatorProblem& problem : problems) {
    validate_epsilon_request(problem, frequencies, request.digits);
    if (coarse) validate(problem.with_grid(*coarse));
  }
  std::vector<MatrixPseudospectrum> results;
  for (std::size_t i = 0; i < problems.size(); ++i) {
    const Execution step = prefix_progress(
        execution, problems.size() > 1 ? fmt::format("map {}/{}, ", i + 1, problems.size()) : "");
    results.push_back(compute_pseudospectrum(problems[i], frequencies, request.digits, step));
    if (!coarse) continue;
    store_epsilon_differences(
        results.back(),
        compute_pseudospectrum(problems[i].with_grid(*coarse), frequencies, request.digits, step));
  }
  return results;
}

}  // namespace kerrball
