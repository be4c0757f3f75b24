// The matrices of a request: one for each s, m and spin.
#pragma once

#include <optional>
#include <vector>

#include "kerrball/dynamics/problem.hpp"

namespace kerrball {

struct OperatorRequest {
  std::vector<int> s = {-2};
  std::vector<int> m = {};
  std::vector<Spin> spins = {};
  Gauge gauge = Gauge::radial;
  Grid grid = {30, 6};
  /// V, which changes L1 to L1 - V.
  std::optional<GridFunction> perturbation = std::nullopt;
  /// The number of sigma derivatives in the norm.
  int derivatives = 0;
};

/// In the order of s, m and spin. Throws BadInput if one is invalid, or there are none or more than
/// 10000.
std::vector<OperatorProblem> list_operator_problems(const OperatorRequest& request);

/// The second grid, which estimates the grid's error.
struct CoarseGrid {
  bool is_enabled = true;
  /// The default is get_default_coarse_grid().
  std::optional<Grid> grid = std::nullopt;

  /// Nullopt if it is disabled, or if `fine` has no coarser default. Throws BadInput unless the
  /// grid is coarser than `fine`.
  std::optional<Grid> resolve(const Grid& fine) const;
};

}  // namespace kerrball
