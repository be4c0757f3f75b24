#include "verify/check/compare/other_modes.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <span>

#include "kerrball/ball/decimal.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/tracking/identify.hpp"
#include "verify/check/compare/locate.hpp"

namespace kerrball::check {
namespace {

/// Per label, largest error first. A mode that is found is tried on all rows of the label.
constexpr std::size_t max_searches = 40;
/// At larger damping too many l can have a mode, so only neighbouring labels are tried.
constexpr double max_searched_damping = 15;

struct MislabelCandidate {
  RowResult* result;
  /// The mode that it may be, not yet proved.
  std::optional<ModeGuess> guess = std::nullopt;
  Sector sector = {};
  std::optional<ModeLabel> label = std::nullopt;
};

/// The labels of typical labelling errors, most likely first, with the row's sign of Re omega.
std::vector<ModeLabel> list_neighbouring_labels(const RowResult& result) {
  const ModeLabel claimed = to_signed_branch(result.label, result.a);
  const std::complex<double> omega = result.approx_omega();
  std::vector<ModeLabel> labels;
  const auto add_label = [&](int s, int l, int m, int n) {
    if (result.a.sign() == 0) m = std::clamp(m, -std::abs(l), std::abs(l));
    const ModeLabel label{s, l, m, n, omega.real() < 0 ? Branch::mirror : Branch::regular};
    const bool is_new = label != claimed && std::count(labels.begin(), labels.end(), label) == 0;
    if (is_new && l >= lowest_l(s, m) && n >= 0) labels.push_back(label);
  };
  // The damping grows approximately as n + 1/2.
  const double ratio = omega.imag() / result.reference.value().omega().approx().imag();
  const double steps = (ratio - 1) * (claimed.n + 0.5);
  const int direction = steps > 0 ? 1 : -1;
  add_label(claimed.s, claimed.l, claimed.m,
            claimed.n + static_cast<int>(std::lround(std::clamp(steps, -10.0, 10.0))));
  for (const int step : {0, 1, 2, -1, 3})
    add_label(claimed.s, claimed.l, claimed.m, claimed.n + direction * step);
  for (const int step : {1, -1}) add_label(claimed.s, claimed.l + step, claimed.m, claimed.n);
  if (result.a.sign() != 0) {
    for (const int m : {-claimed.m, claimed.m - 1, claimed.m + 1, claimed.m - 2, claimed.m + 2})
      add_label(claimed.s, claimed.l, m, claimed.n);
  }
  for (const int size : {2, 1, 0})
    add_label(claimed.s > 0 ? size : -size, claimed.l, claimed.m, claimed.n);
  return labels;
}

/// Tracks each label once, through the spins of all rows that may be searched.
class LabelTracker {
 public:
  explicit LabelTracker(std::span<const MislabelCandidate> candidates) {
    for (const MislabelCandidate& candidate : candidates) spins_.insert(candidate.result->a);
  }

  const LocatedMode& locate(const ModeLabel& label, const Spin& a) {
    if (!located_.contains({label, a})) {
      std::vector<ModeTarget> targets{{label, a}};
      // The continuation passes through the smaller spins.
      for (const Spin& other : spins_) {
        if (abs(other.exact()) < abs(a.exact())) targets.push_back({label, other});
      }
      const std::vector<LocatedMode> guesses = locate_targets(targets, {1});
      for (std::size_t i = 0; i < targets.size(); ++i) located_[{label, targets[i].a}] = guesses[i];
    }
    return located_.at({label, a});
  }

 private:
  std::set<Spin> spins_;
  std::map<std::pair<ModeLabel, Spin>, LocatedMode> located_;
};

/// Tracking a few labels is cheaper than searching every l, so it comes first.
void search_other_mode(MislabelCandidate& candidate, LabelTracker& tracker,
                       const Tolerances& tolerances) {
  RowResult* result = candidate.result;
  const ApproxMode approx{result->approx_omega(), std::nullopt,
                          get_match_radius(*result, tolerances)};
  if (!(approx.omega.imag() <= approx.tolerance && std::abs(approx.omega) < 1e4)) return;
  for (const ModeLabel& label : list_neighbouring_labels(*result)) {
    const LocatedMode& located = tracker.locate(label, result->a);
    if (!(approx_distance(located, approx.omega) <= approx.tolerance)) continue;
    candidate = {result, located.guess, {label.s, label.m, result->a}, label};
    return;
  }
  if (-approx.omega.imag() > max_searched_damping) return;
  if (const auto identified = identify_modes(result->sector(), {approx}, {1}).front()) {
    candidate = {result, identified->guess, result->sector(), identified->label};
  }
}

/// A solver that has converged to another mode usually stays on it at the next spin.
void match_remaining_candidates(std::vector<MislabelCandidate>& candidates, const ModeLabel& label,
                                const Tolerances& tolerances) {
  std::vector<MislabelCandidate*> unmatched;
  std::vector<ModeTarget> targets;
  for (MislabelCandidate& candidate : candidates) {
    if (candidate.guess) continue;
    unmatched.push_back(&candidate);
    targets.push_back({label, candidate.result->a});
  }
  const std::vector<LocatedMode> located = locate_targets(targets, {1});
  for (std::size_t i = 0; i < unmatched.size(); ++i) {
    RowResult* result = unmatched[i]->result;
    if (approx_distance(located[i], result->approx_omega()) <=
        get_match_radius(*result, tolerances)) {
      *unmatched[i] = {result, located[i].guess, {label.s, label.m, result->a}, label};
    }
  }
}

void search_sequence(std::vector<MislabelCandidate>& candidates, const Tolerances& tolerances) {
  std::stable_sort(candidates.begin(), candidates.end(),
                   [](const MislabelCandidate& x, const MislabelCandidate& y) {
                     return x.result->error.value().approx() > y.result->error.value().approx();
                   });
  LabelTracker tracker({candidates.data(), std::min(candidates.size(), max_searches)});
  std::size_t search_count = 0;
  for (MislabelCandidate& candidate : candidates) {
    if (candidate.guess) continue;
    if (++search_count > max_searches) {
      candidate.result->notes.emplace_back(
          "not compared with other modes: rows with larger errors used up the searches");
      continue;
    }
    search_other_mode(candidate, tracker, tolerances);
    if (candidate.label) match_remaining_candidates(candidates, *candidate.label, tolerances);
  }
}

void prove_match(const MislabelCandidate& candidate, const Tolerances& tolerances) {
  RowResult& result = *candidate.result;
  const long digits = std::min(result.reference_digits, 60L);
  const Precision precision = digits_to_bits(digits) + 64;
  try {
    const KerrEnclosure mode = prove_mode(candidate.sector, candidate.guess.value(), {digits});
    const Real error = abs(result.omega(precision) - mode.omega());
    if (is_certainly_at_most(error,
                             Real::from_double(get_match_radius(result, tolerances), precision)) &&
        is_certainly_less(error, result.error.value())) {
      result.verdict = Verdict::wrong_label;
      result.match = std::make_shared<Match>(Match{candidate.sector, candidate.label, error});
    }
  } catch (const Unproved&) {
    result.notes.emplace_back("it is near another mode, which could not be proved");
  }
}

}  // namespace

bool is_distant(const RowResult& result) {
  if (!result.is_frequency_wrong || !result.names_mode()) return false;
  // The spacing of the overtones decreases as sqrt(1 - |a|).
  const double min_gap =
      std::clamp(std::sqrt((1 - abs(result.a.exact())).approx()) / 10, 1e-9, 1e-4);
  return result.error.value().approx() > std::max(min_gap, 2 * result.approx_rounding());
}

double get_match_radius(const RowResult& result, const Tolerances& tolerances) {
  const double error = result.error.value().approx();
  return std::min(error / 10, std::max({tolerances.main.approx(), result.approx_rounding(),
                                        std::min(error / 100, 1e-3)}));
}

void find_other_modes(const std::vector<RowResult*>& results, const Tolerances& tolerances,
                      const Execution& execution) {
  std::map<std::pair<const Dataset*, ModeLabel>, std::size_t> sequence_indices;
  std::vector<std::vector<MislabelCandidate>> sequences;
  for (RowResult* result : results) {
    if (!is_distant(*result)) continue;
    const auto [entry, is_new] =
        sequence_indices.try_emplace({result->dataset, result->label}, sequence_indices.size());
    if (is_new) sequences.emplace_back();
    sequences[entry->second].push_back({result});
  }
  parallel_for(sequences.size(), execution, "searching for other modes",
               [&](std::size_t i) { search_sequence(sequences[i], tolerances); });

  std::vector<const MislabelCandidate*> matched;
  for (const auto& sequence : sequences) {
    for (const MislabelCandidate& candidate : sequence) {
      if (candidate.guess) matched.push_back(&candidate);
    }
  }
  parallel_for(matched.size(), execution, "proving other modes",
               [&](std::size_t i) { prove_match(*matched[i], tolerances); });
}

}  // namespace kerrball::check
