#include "verify/check/compare/locate.hpp"

#include <algorithm>
#include <limits>
#include <map>

#include "kerrball/support/errors.hpp"

namespace kerrball::check {

ModeLabel to_signed_branch(ModeLabel label, const Spin& a) {
  label.branch =
      get_frequency_sign(label.branch, label.m, a) > 0 ? Branch::regular : Branch::mirror;
  return label;
}

std::vector<LocatedMode> locate_targets(const std::vector<ModeTarget>& targets,
                                        const Execution& execution) {
  // The indices of the targets of each mode, by spin.
  using IndicesBySpin = std::map<Spin, std::vector<std::size_t>>;
  std::map<ModeLabel, IndicesBySpin> targets_by_label;
  for (std::size_t i = 0; i < targets.size(); ++i) {
    targets_by_label[to_signed_branch(targets[i].label, targets[i].a)][targets[i].a].push_back(i);
  }
  std::vector<const std::pair<const ModeLabel, IndicesBySpin>*> modes;
  modes.reserve(targets_by_label.size());
  for (const auto& mode : targets_by_label) modes.push_back(&mode);

  std::vector<LocatedMode> located(targets.size());
  parallel_for(modes.size(), execution, "locating modes", [&](std::size_t k) {
    const auto& [label, indices_by_spin] = *modes[k];
    std::vector<Spin> spins;
    for (const auto& entry : indices_by_spin) spins.push_back(entry.first);
    std::vector<LocatedMode> guesses;
    try {
      require_in_range(label);
      guesses = locate_mode(label, spins);
    } catch (const BadInput& error) {
      guesses.assign(spins.size(), {std::nullopt, error.what()});
    }
    auto guess = guesses.begin();
    for (const auto& entry : indices_by_spin) {
      for (const std::size_t i : entry.second) located[i] = *guess;
      ++guess;
    }
  });
  return located;
}

double approx_distance(const LocatedMode& located, std::complex<double> omega) {
  return located.guess ? std::abs(located.guess->omega.approx() - omega)
                       : std::numeric_limits<double>::infinity();
}

}  // namespace kerrball::check
