#include "verify/check/compare/curve_cost.hpp"

#include <algorithm>
#include <cmath>

#include "kerrball/tracking/locate.hpp"

namespace kerrball::check {

std::optional<CurveTask> find_cheaper_curve(const ModeLabel& label,
                                            const std::vector<const Spin*>& spins, long digits) {
  // Pieces have about equal lengths in artanh(a). The unit of cost is one point proof.
  const double piece_cost = 250 * (1 + label.n) * std::max(1.0, static_cast<double>(digits) / 15);
  constexpr double pieces_per_unit = 2.5;
  constexpr int max_curve_overtone = 7;
  if (label.n > max_curve_overtone || label.l > max_l || digits > max_curve_digits ||
      static_cast<double>(spins.size()) < piece_cost) {
    return std::nullopt;
  }
  // Finds the run of spins with the largest saving: each spin saves 1, and each step between
  // spins costs in proportion to its length.
  double best_saving = piece_cost;
  std::optional<CurveTask> task;
  double saving = 0;
  double previous_coordinate = 0;
  std::size_t first = 0;
  std::pair<std::size_t, std::size_t> best_run;
  for (std::size_t i = 0; i < spins.size(); ++i) {
    const double coordinate = std::atanh(spins[i]->exact().approx());
    saving -= piece_cost * pieces_per_unit * (coordinate - previous_coordinate);
    previous_coordinate = coordinate;
    if (i == 0 || !(saving > 0) || !std::isfinite(saving)) {
      saving = 0;
      first = i;
    }
    if (!std::isfinite(coordinate) || ++saving <= best_saving) continue;
    best_saving = saving;
    best_run = {first, i};
  }
  if (*spins[best_run.first] < *spins[best_run.second]) {
    task = CurveTask{label, spins[best_run.first]->exact(), spins[best_run.second]->exact()};
  }
  return task;
}

}  // namespace kerrball::check
