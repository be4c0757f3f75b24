#include "kerrball/study/operator_request.hpp"

#include <fmt/format.h>

#include "kerrball/collocation/filter.hpp"
#include "kerrball/study/spectrum.hpp"
#include "kerrball/support/errors.hpp"

namespace kerrball {

std::vector<OperatorProblem> list_operator_problems(const OperatorRequest& request) {
  constexpr double max_count = 10000;
  const double count = static_cast<double>(request.s.size()) *
                       static_cast<double>(request.m.size() * request.spins.size());
  if (count == 0 || count > max_count) {
    throw BadInput(fmt::format("the lists of s, m and spins give {} matrices: expected 1 to {}",
                               count, max_count));
  }
  std::vector<OperatorProblem> problems;
  for (const int s : request.s) {
    for (const int m : request.m) {
      for (const Spin& a : request.spins) {
        problems.push_back(
            {{{s, m, a}, request.gauge, request.grid}, request.perturbation, request.derivatives});
        validate(problems.back());
      }
    }
  }
  return problems;
}

std::optional<Grid> CoarseGrid::resolve(const Grid& fine) const {
  if (!is_enabled || (!grid && fine.n1 <= Grid::min_points)) return std::nullopt;
  const Grid coarse = grid.value_or(get_default_coarse_grid(fine));
  require_coarser(coarse, fine);
  return coarse;
}

}  // namespace kerrball
