#include "kerrball/study/operators.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "kerrball/ball/decimal.hpp"
#include "kerrball/dynamics/eigenvectors.hpp"
#include "kerrball/dynamics/gram.hpp"
#include "kerrball/dynamics/matrices.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/float_environment.hpp"
#include "kerrball/support/memory.hpp"

namespace kerrball {
namespace {

OperatorMatrices assemble_operator(const OperatorProblem& problem, long digits) {
  const Grid& grid = problem.collocation.grid;
  const auto is_tight = [&](const Complex& z) { return has_digits(z, digits); };
  // Near |a| = 1 and at large |m|, some entries are small differences of large terms.
  const Precision first = digits_to_bits(digits) + 64;
  for (Precision precision = first; precision <= 8 * first + 65536; precision *= 2) {
    OperatorMatrices result{.sector = problem.collocation.sector,
                            .sigma = compute_lobatto_points(Axis::sigma, grid.n1, precision),
                            .x = compute_lobatto_points(Axis::x, grid.n2, precision),
                            .pencil = collocate(problem, precision),
                            .gram = build_gram_matrix(problem, precision)};
    result.l = build_first_order_matrix(result.pencil);
    if (std::ranges::all_of(result.pencil.w, is_tight) && has_digits(result.pencil.l1, digits) &&
        has_digits(result.pencil.l2, digits) && has_digits(result.l, digits) &&
        has_digits(result.gram, digits))
      return result;
  }
  throw Unproved(
      fmt::format("the matrices did not reach {} digits at the precision limit", digits));
}

}  // namespace

std::vector<OperatorMatrices> certified_operators(const OperatorRequest& request, long digits,
                                                  bool with_eigenvectors,
                                                  const Execution& execution) {
  const FloatEnvironmentGuard float_environment;
  require_digits(digits);
  const std::vector<OperatorProblem> problems = list_operator_problems(request);
  const auto rows = static_cast<double>(request.grid.matrix_size());
  const double heap_bytes = 64 + static_cast<double>(digits);
  const double entry_bytes = 300 + heap_bytes + (with_eigenvectors ? 300 + 2 * heap_bytes : 0);
  require_memory(static_cast<double>(problems.size()) * rows * rows * entry_bytes,
                 fmt::format("{} operators on the grid {} at {} digits", problems.size(),
                             request.grid.to_string(), digits));
  if (with_eigenvectors) require_diagonalisation_memory(problems[0], digits);

  std::vector<OperatorMatrices> results(problems.size());
  parallel_for(problems.size(), execution, "assembling",
               [&](std::size_t i) { results[i] = assemble_operator(problems[i], digits); });
  for (std::size_t i = 0; with_eigenvectors && i < problems.size(); ++i) {
    try {
      results[i].eigenvectors = prove_matrix_eigenvectors(problems[i], digits, execution);
    } catch (const Unproved& error) {
      results[i].cause = error.what();
    }
  }
  return results;
}

}  // namespace kerrball
