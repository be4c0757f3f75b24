#include "kerrball/counting/mode_count.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <stdexcept>
#include <string>
#include <utility>

#include "kerrball/counting/approx_edge.hpp"
#include "kerrball/counting/parts.hpp"
#include "kerrball/counting/root_search.hpp"
#include "kerrball/modes/refine_mode.hpp"

namespace kerrball::counting {
namespace {

/// Fewer digits might not separate nearby modes.
constexpr long min_proof_digits = 15;
/// A mode is refined up to these digits to decide on which side of an edge it lies.
constexpr long max_classification_digits = 1000;
/// The maximum distance from a window part to its contour.
constexpr double max_margin = 0x1p-11;

/// A zero on the contour cannot be counted, so the contour lies outside the part and moves on
/// failure.
ZeroCount count_enclosing_zeros(ZeroCounter& counter, const WindowPart& part, double margin,
                                const Execution& execution) {
  for (const double margin_fraction : {1.0, 0.55}) {
    try {
      return counter.count_zeros(part.inflate_by(margin_fraction * margin), execution);
    } catch (const ContourTooClose&) {
      continue;
    }
  }
  return counter.count_zeros(part.inflate_by(0.2 * margin), execution);
}

bool is_classified_by(const Window& window, const KerrEnclosure& mode) {
  return window.contains(mode.omega()) || window.excludes(mode.omega());
}

void refine_until_classified(const Window& window, KerrEnclosure& mode, long digits) {
  try {
    for (; !is_classified_by(window, mode) && digits < max_classification_digits; digits *= 2)
      mode = refine_mode(mode, 2 * digits);
  } catch (const Unproved&) {
    return;  // the caller reports the mode as undecided
  }
}

class ModeCounter {
 public:
  ModeCounter(const Sector& sector, const Window& window, const SearchOptions& options,
              const Execution& execution)
      : options_(options.proof),
        margin_(std::clamp(approx_margin(sector.a, options.strip.approx()), 0.0, max_margin)),
        execution_(execution),
        deadline_(options.time_limit, execution),
        divided_(divide_window(sector, window, options.strip)),
        result_{sector, {}, window, divided_.excluded, 0, {}, {}, false} {
    options_.digits = std::max(options_.digits, min_proof_digits);
  }

  ModeSearch count_modes(const std::vector<int>& l) && {
    deadline_.set_progress_stage("at most: telling angular eigenvalues apart");
    const std::vector<std::vector<EigenvalueGroup>> groups = make_groups(l);
    deadline_.set_progress_stage(nullptr);
    for (std::size_t i = 0; i < groups.size(); ++i) {
      const WindowPart& part = divided_.parts[i];
      if (!is_partition(groups[i], result_.l, part.sector, part.inflate_by(margin_)))
        throw std::logic_error(
            fmt::format("the eigenvalue groups are not a partition of the searched l: window part "
                        "{} has {} groups for {} values of l, expected each l in exactly one group",
                        i, groups[i].size(), result_.l.size()));
      for (const EigenvalueGroup& each : groups[i]) search_part(part, each);
    }
    std::stable_sort(result_.modes.begin(), result_.modes.end(), [](const auto& x, const auto& y) {
      return x.enclosure.omega().approx().imag() > y.enclosure.omega().approx().imag();
    });
    result_.complete = !divided_.parts.empty() && result_.undecided.empty() &&
                       result_.count == std::ssize(result_.modes);
    return std::move(result_);
  }

 private:
  /// The groups of each part. An l that is added in one part is searched in all parts.
  std::vector<std::vector<EigenvalueGroup>> make_groups(const std::vector<int>& l) {
    std::vector<std::vector<EigenvalueGroup>> groups(divided_.parts.size());
    std::set<int> covered(l.begin(), l.end());
    for (std::set<int> before; before != covered;) {
      before = covered;
      for (std::size_t i = 0; i < groups.size(); ++i) {
        const WindowPart& part = divided_.parts[i];
        for (const int each : before)
          add_to_groups(groups[i], each, part.sector, part.inflate_by(margin_), deadline_);
        for (const EigenvalueGroup& found : groups[i])
          covered.insert(found.l.begin(), found.l.end());
      }
    }
    result_.l.assign(covered.begin(), covered.end());
    return groups;
  }

  void search_part(const WindowPart& part, const EigenvalueGroup& group) {
    const auto mark_undecided = [&](const Window& region, const std::string& cause) {
      result_.undecided.push_back(
          {part.to_original(region), {group.l.begin(), group.l.end()}, cause});
    };
    std::optional<ZeroCount> count;
    try {
      if (!group.counter) throw Unproved(group.cause);
      deadline_.run(
          [&] { count = count_enclosing_zeros(*group.counter, part, margin_, execution_); });
    } catch (const Unproved& failure) {
      result_.count.reset();
      return mark_undecided(part.window, failure.what());
    }

    const RootSearchResult roots =
        find_counted_modes(*group.counter, *count, options_, deadline_, execution_);
    if (!count->is_exhausted_by(roots.modes)) {
      for (const RootSearchResult::UnresolvedRegion& gap : roots.unresolved_regions)
        mark_undecided(part.clip_to(gap.rectangle), gap.cause);
      if (roots.unresolved_regions.empty())
        mark_undecided(
            part.window,
            fmt::format(
                "the number of proved modes differs from the zero count: proved {}, expected {}",
                roots.modes.size(), count->zero_count()));
    }
    long count_in_part = count->zero_count();
    for (KerrEnclosure& mode : count->select_members(roots.modes)) {
      refine_until_classified(part.window, mode, options_.digits);
      if (part.window.contains(mode.omega())) {
        append_mode(part.to_original(mode), group);
      } else if (part.window.excludes(mode.omega())) {
        --count_in_part;
      } else {
        mark_undecided(
            part.clip_to(Rectangle::from_ball(mode.omega(), 1e-12)),
            "the ball of a mode intersects the edge of the window at every precision tried");
      }
    }
    if (result_.count) *result_.count += count_in_part;
  }

  void append_mode(KerrEnclosure mode, const EigenvalueGroup& group) {
    const int sign = is_certainly_positive(mode.omega().real()) ? 1 : -1;
    result_.modes.push_back({std::move(mode), std::nullopt,
                             group.l.size() == 1 ? std::optional(*group.l.begin()) : std::nullopt,
                             get_rotation_branch(sign, result_.sector.m, result_.sector.a)});
  }

  ProofOptions options_;
  double margin_;
  const Execution& execution_;
  Deadline deadline_;
  DividedWindow divided_;
  ModeSearch result_;
};

}  // namespace

bool is_partition(const std::vector<EigenvalueGroup>& groups, const std::vector<int>& l,
                  const Sector& sector, const Rectangle& region) {
  std::vector<int> covered_l;
  for (const EigenvalueGroup& group : groups) {
    covered_l.insert(covered_l.end(), group.l.begin(), group.l.end());
    if (!group.counter) continue;
    const EigenvalueCluster& cluster = group.counter->cluster();
    if (!group.counter->is_for(sector) || !std::ranges::equal(cluster.l(), group.l) ||
        cluster.region().corners() != region.corners()) {
      return false;
    }
  }
  std::sort(covered_l.begin(), covered_l.end());
  return covered_l == l;
}

ModeSearch count_and_prove_modes(const Sector& sector, const std::vector<int>& l,
                                 const Window& window, const SearchOptions& options,
                                 const Execution& execution) {
  return ModeCounter(sector, window, options, execution).count_modes(l);
}

}  // namespace kerrball::counting
