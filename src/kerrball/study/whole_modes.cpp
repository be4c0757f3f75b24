#include "kerrball/study/whole_modes.hpp"

#include <iterator>
#include <numeric>

#include "kerrball/study/mode_sweep.hpp"
#include "kerrball/support/float_environment.hpp"

namespace kerrball {

std::vector<WholeMode> whole_modes(const ModeRequest& request, const ModeExtras& extras,
                                   const Execution& execution) {
  const FloatEnvironmentGuard float_environment;
  const ModeGrid grid{validate_and_list_labels(request), request.spins};
  validate(extras, grid.labels);
  require_capacity(grid, extras, request.proof.digits);
  std::vector<std::size_t> cells(grid.size());
  std::iota(cells.begin(), cells.end(), 0);
  std::vector<std::vector<WholeMode>> by_cell(grid.size());
  sweep_modes(grid, cells, request.proof, extras, execution,
              [&](std::size_t cell, std::vector<WholeMode> members) {
                by_cell[cell] = std::move(members);
              });
  std::vector<WholeMode> modes;
  for (auto& members : by_cell) std::move(members.begin(), members.end(), back_inserter(modes));
  return modes;
}

}  // namespace kerrball
