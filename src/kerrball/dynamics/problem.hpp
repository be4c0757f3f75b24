// The parameters of a dense, possibly perturbed collocation matrix and of its norm.
#pragma once

#include <optional>

#include "kerrball/dynamics/grid_function.hpp"

namespace kerrball {

struct OperatorProblem {
  /// The limit on 2 n1 n2. Time grows as its cube and memory as its square.
  static constexpr long max_rows = 4000;
  static constexpr int max_derivatives = 16;

  CollocationProblem collocation;
  /// V, which changes L1 to L1 - V.
  std::optional<GridFunction> perturbation = std::nullopt;
  /// The norm sums the energies of the sigma derivatives of orders 0 to `derivatives`.
  int derivatives = 0;

  OperatorProblem with_grid(Grid grid) const {
    OperatorProblem result = *this;
    result.collocation.grid = grid;
    return result;
  }
};

/// Throws BadInput if the collocation problem is invalid, a limit is exceeded, or the perturbation
/// is not finite at a node.
void validate(const OperatorProblem& problem);

}  // namespace kerrball
