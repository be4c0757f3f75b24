#include "verify/check/compare/screening.hpp"

#include <algorithm>
#include <set>
#include <tuple>

#include "kerrball/support/errors.hpp"
#include "kerrball/support/interrupt.hpp"
#include "verify/check/compare/locate.hpp"
#include "verify/check/compare/other_modes.hpp"

namespace kerrball::check {
namespace {

using ModeKey = std::pair<ModeLabel, Spin>;

/// Labels with the same frequency give the same key.
ModeKey get_mode_key(const Row& row, const Conventions& conventions) {
  const LabelConversion converted = conventions.convert_labels(row);
  ModeLabel label = to_signed_branch(converted.label, converted.a);
  label.s = -std::abs(label.s);
  if (converted.a.sign() == 0) label.m = 0;
  return {label, converted.a};
}

std::complex<double> approx_frequency(const Row& row, const Conventions& conventions,
                                      const Spin& a) {
  const auto omega = conventions.convert_frequency(row.omega.value().ball(64), row, a).approx();
  return std::isfinite(std::abs(omega)) ? omega : 0;
}

/// Adds one row of each class that some convention treats separately and that the sample lacks.
RowSample sample_row_classes(std::span<const RowResult> results, std::size_t count,
                             const RowPredicate& predicate) {
  const auto get_class = [](const RowResult& x) {
    return std::tuple(x.label.m<0, x.a.sign() < 0, x.row->omega.value().re.value<0, x.label.n> 8,
                                x.row->sense == -1, x.row->repeat_count> 0);
  };
  RowSample sample = sample_rows(results, count, predicate);
  std::set<decltype(get_class(results.front()))> classes;
  for (const RowResult* result : sample) classes.insert(get_class(*result));
  for (const RowResult* result : sample_rows(results, 1000, predicate)) {
    if (sample.size() < 2 * count && classes.insert(get_class(*result)).second)
      sample.push_back(result);
  }
  return sample;
}

std::vector<ConventionKind> list_kinds(ConventionTarget target) {
  std::vector<ConventionKind> kinds;
  for (const ConventionOption& option : list_convention_options()) {
    if (option.target == target) kinds.push_back(option.kind);
  }
  return kinds;
}

/// The combinations of these kinds under which the sample is valid. Of those for which `read_row`
/// gives the same values, only the one with the fewest changes is kept.
template <class Reader>
std::vector<Conventions> list_distinct_readings(const std::vector<ConventionKind>& kinds,
                                                const RowSample& sample, const Reader& read_row) {
  const Conventions& base = sample.front()->conventions;
  using Signature = std::vector<decltype(read_row(Row(), base))>;
  std::vector<Conventions> readings;
  std::map<Signature, std::size_t> indices;
  const auto add_reading = [&](const Conventions& conventions) {
    Signature signature;
    try {
      for (const RowResult* result : sample) {
        validate_row(*result->row, conventions);
        signature.push_back(read_row(*result->row, conventions));
      }
    } catch (const BadInput&) {
      return;
    }
    const auto [entry, is_new] = indices.emplace(std::move(signature), readings.size());
    if (is_new) readings.push_back(conventions);
    Conventions& kept = readings[entry->second];
    if (conventions.list_changes(base).size() < kept.list_changes(base).size()) kept = conventions;
  };
  add_reading(base);
  for (const ConventionKind kind : kinds) {
    check_interrupt();
    for (Conventions conventions : std::vector(readings)) {
      for (const Convention& convention : list_conventions(kind)) {
        conventions.set(convention);
        if (&convention != &base[kind]) add_reading(conventions);
      }
    }
  }
  return readings;
}

/// In order of the number of changes.
std::vector<Conventions> list_combinations(const RowSample& sample) {
  const RowResult& first = *sample.front();
  const std::vector<Conventions> labellings =
      list_distinct_readings(list_kinds(ConventionTarget::labels), sample, get_mode_key);
  // In reverse, so that a change of sign is preferred to an equivalent change of the damping.
  std::vector<ConventionKind> kinds = list_kinds(ConventionTarget::frequency);
  std::reverse(kinds.begin(), kinds.end());
  if (first.conventions.is_default(ConventionKind::damping) &&
      first.row->omega.value().im.value <= 0)
    std::erase(kinds, ConventionKind::damping);  // a negative number is not a damping time
  std::multimap<std::size_t, Conventions> ranked;
  for (const Conventions& scaling :
       list_distinct_readings(kinds, sample, [](const Row&row, const Conventions&x) {
         const std::complex<double> omega = approx_frequency(row, x, x.convert_labels(row).a);
         return std::pair(omega.real(), omega.imag());
       })) {
    for (Conventions combination : labellings) {
      for (const ConventionKind kind : kinds) combination.set(scaling[kind]);
      ranked.emplace(combination.list_changes(first.conventions).size(), combination);
    }
  }
  std::vector<Conventions> combinations;
  combinations.reserve(ranked.size());
  for (const auto& entry : ranked) combinations.push_back(entry.second);
  return combinations;
}

bool has_same_reading(const RowResult& result, const Conventions& other) {
  const ModeKey key = get_mode_key(*result.row, other);
  return key == get_mode_key(*result.row, result.conventions) &&
         approx_frequency(*result.row, other, key.second) ==
             approx_frequency(*result.row, result.conventions, key.second);
}

bool is_valid_for_all_rows(const Dataset& dataset, const Conventions& conventions) {
  try {
    for (const Row& row : dataset.rows) validate_row(row, conventions);
    return true;
  } catch (const BadInput&) {
    return false;
  }
}

/// The number of rows that fail the predicate, counted no further than `limit` + 1.
std::size_t count_failing(const RowSample& sample, std::size_t limit,
                          const RowPredicate& predicate) {
  std::size_t count = 0;
  for (std::size_t i = 0; i < sample.size() && count <= limit; ++i)
    count += predicate(*sample[i]) ? 0 : 1;
  return count;
}

}  // namespace

RowSample sample_rows(std::span<const RowResult> results, std::size_t count,
                      const RowPredicate& predicate) {
  RowSample eligible;
  for (const RowResult& result : results) {
    if (predicate(result)) eligible.push_back(&result);
  }
  if (eligible.size() <= count) return eligible;
  RowSample sample;
  for (std::size_t i = 0; i < count; ++i)
    sample.push_back(eligible[(2 * i + 1) * eligible.size() / (2 * count)]);
  return sample;
}

bool is_plausible(const ModeLabel& label, std::complex<double> omega) {
  return omega.imag() <= 0 && label.n <= 100 - 8 * omega.imag() &&
         label.l <= 10 + 10 * std::abs(omega);
}

std::optional<Conventions> screen_conventions(std::span<const RowResult> results,
                                              const Tolerances& tolerances) {
  constexpr std::size_t sample_size = 5;
  const auto is_near = [](const RowResult& x) {
    return x.row->omega && x.names_mode() && x.error &&
           x.error->approx() < std::max(1e-5, x.approx_rounding());
  };
  // High overtones are slow to locate, so they are used only if there is nothing else.
  RowSample distant = sample_row_classes(
      results, sample_size, [](const RowResult& x) { return is_distant(x) && x.label.n <= 20; });
  if (distant.empty()) distant = sample_rows(results, sample_size, is_distant);
  if (distant.empty()) return std::nullopt;
  const RowSample near = sample_row_classes(results, 20, is_near);
  // A few rows may be correct by accident, where the solver has converged to another mode.
  const std::size_t max_moved =
      std::count_if(results.begin(), results.end(), is_distant) * near.size() /
      (4 * std::max<std::size_t>(1, std::count_if(results.begin(), results.end(), is_near)));
  RowSample sample = distant;
  sample.insert(sample.end(), near.begin(), near.end());
  std::map<ModeKey, LocatedMode> located;
  const auto is_on_mode = [&](const RowResult& result, const Conventions& conventions) {
    const ModeKey key = get_mode_key(*result.row, conventions);
    const std::complex<double> omega = approx_frequency(*result.row, conventions, key.second);
    if (!is_plausible(key.first, omega) ||
        (key.first.branch == Branch::regular ? omega.real() : -omega.real()) < -1e-3)
      return false;
    const auto [entry, is_new] = located.try_emplace(key);
    if (is_new) entry->second = locate_targets({{key.first, key.second}}, {1}).front();
    return approx_distance(entry->second, omega) <= get_match_radius(result, tolerances);
  };

  std::optional<Conventions> best;
  std::size_t best_missed = (distant.size() + 2) / 2;
  std::size_t best_moved = 0;
  for (const Conventions& candidate : list_combinations(sample)) {
    const std::size_t moved = count_failing(
        near, max_moved, [&](const RowResult& x) { return has_same_reading(x, candidate); });
    const bool must_miss_fewer = moved >= best_moved;
    if (moved > max_moved || (must_miss_fewer && best_missed == 0)) continue;
    const std::size_t max_missed = best_missed - (must_miss_fewer ? 1 : 0);
    const std::size_t missed = count_failing(
        distant, max_missed, [&](const RowResult& x) { return is_on_mode(x, candidate); });
    if (missed > max_missed || !is_valid_for_all_rows(*distant.front()->dataset, candidate))
      continue;
    best = candidate;
    best_missed = missed;
    best_moved = moved;
    if (missed + moved == 0) break;
  }
  return best;
}

}  // namespace kerrball::check
