#include "kerrball/dynamics/problem.hpp"

#include <fmt/format.h>

#include "kerrball/support/errors.hpp"

namespace kerrball {

void validate(const OperatorProblem& problem) {
  validate(problem.collocation);
  const Grid& grid = problem.collocation.grid;
  if (grid.matrix_size() > OperatorProblem::max_rows) {
    throw BadInput(fmt::format("the grid {} gives a dense matrix of {} rows: expected at most {}",
                               grid.to_string(), grid.matrix_size(), OperatorProblem::max_rows));
  }
  if (problem.derivatives < 0 || problem.derivatives > OperatorProblem::max_derivatives) {
    throw BadInput(fmt::format("derivatives = {} is out of range: expected 0 to {}",
                               problem.derivatives, OperatorProblem::max_derivatives));
  }
  if (problem.perturbation) problem.perturbation->evaluate(problem.collocation, 64, "perturbation");
}

}  // namespace kerrball
