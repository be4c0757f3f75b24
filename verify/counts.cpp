#include "verify/counts.hpp"

#include <algorithm>
#include <vector>

#include <fmt/format.h>

#include "kerrball/counting/search.hpp"
#include "kerrball/modes/find.hpp"

namespace kerrball::verify {
namespace {

/// Every mode of the window has a label, with n up to `last_n`.
struct CountCase {
  Sector sector;
  int l;
  Window window;
  int last_n;

  std::string name() const {
    return fmt::format("count: s = {}, l = {}, m = {}, a = {}, {}", sector.s, l, sector.m,
                       sector.a.to_string(), describe(window));
  }
};

std::vector<KerrEnclosure> find_labelled_modes(const CountCase& c, const ProofOptions& options) {
  std::vector<ModeLabel> labels;
  for (const Branch branch : {Branch::regular, Branch::mirror}) {
    if (branch == Branch::regular ? c.window.re_high < 0 : c.window.re_low > 0) continue;
    for (int n = 0; n <= c.last_n; ++n) {
      ModeLabel label{c.sector.s, c.l, c.sector.m, n, branch};
      for (; label.member < count_members(label, c.sector.a); ++label.member)
        labels.push_back(label);
    }
  }
  std::vector<KerrEnclosure> modes;
  for (const ModeResult& mode : find_modes(labels, {c.sector.a}, options)) {
    if (mode.enclosure && c.window.contains(mode.enclosure->omega()))
      modes.push_back(*mode.enclosure);
  }
  return modes;
}

// A search uses no label to find its modes, so the two lists are independent.
Comparisons compare_count(const CountCase& c) {
  const ProofOptions options{15};
  const ModeSearch search = search_modes(c.sector, {c.l}, c.window, {options});
  const std::vector<KerrEnclosure> labelled = find_labelled_modes(c, options);
  const auto common_count = std::ranges::count_if(labelled, [&](const KerrEnclosure& mode) {
    return std::ranges::any_of(search.modes, [&](const FoundMode& found) {
      return found.enclosure.omega().overlaps(mode.omega());
    });
  });
  return {{c.name(),
           search.complete && search.count == common_count && common_count == std::ssize(labelled),
           fmt::format("{}: {} found, {} reached from labels, {} in both lists",
                       search.complete ? "complete" : "not complete", search.modes.size(),
                       labelled.size(), common_count),
           {{"count", search.count ? Json(*search.count) : Json()},
            {"complete", search.complete},
            {"labelled", labelled.size()}}}};
}

}  // namespace

Comparisons compare_counts(bool full, const Execution& execution) {
  const Spin moderate_spin(Rational(7, 10)), high_spin(Rational(99, 100));
  std::vector<CountCase> cases{{{-2, 2, moderate_spin}, 2, {{1, 10}, 1, -1, 0}, 7},
                               {{-1, 1, moderate_spin}, 1, {{-1, 2}, {-1, 10}, {-1, 2}, 0}, 3},
                               {{-2, 2, high_spin}, 2, {{1, 2}, {3, 2}, 0, {1, 2}}, 0}};
  if (full) {
    cases.push_back({{-2, 2, high_spin}, 2, {{3, 10}, {6, 5}, {-4, 5}, 0}, 14});
    cases.push_back({{0, 1, moderate_spin}, 3, {-1, 1, -1, 1}, 7});
  }
  std::vector<ComparisonTask> tasks;
  tasks.reserve(cases.size());
  for (const CountCase& c : cases) tasks.push_back({c.name(), [&c] { return compare_count(c); }});
  return run_comparison_tasks(tasks, "counts", execution);
}

}  // namespace kerrball::verify
