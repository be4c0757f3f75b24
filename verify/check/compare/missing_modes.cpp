#include "verify/check/compare/missing_modes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "kerrball/support/errors.hpp"
#include "records/search_rows.hpp"
#include "verify/check/read/text.hpp"

namespace kerrball::check {
namespace {

using SectorKey = std::tuple<int, int, Spin>;

bool gives_mode(const RowResult& result, const KerrEnclosure& mode) {
  if (!result.row->omega || !result.error) return false;
  if (result.verdict != Verdict::wrong_label)
    return (result.match || result.error->approx() < 0.01) &&
           result.reference.value().omega().overlaps(mode.omega());
  const Match& match = *result.match;
  const bool is_same_equation = std::abs(match.sector.s) == std::abs(mode.sector().s) &&
                                (match.sector.m == mode.sector().m || result.a.sign() == 0);
  return is_same_equation &&
         abs(result.omega(mode.omega().precision()) - mode.omega()).overlaps(match.error);
}

/// The l to search for. Weakly damped modes have |Re M omega| above about l/7, which is the
/// frequency of the slowest light ring.
std::vector<int> list_searched_l(const std::vector<const RowResult*>& rows, const Window& window) {
  const RowResult& first = *rows.front();
  const int min_l = lowest_l(first.label.s, first.label.m);
  std::set<int> values;
  for (const RowResult* result : rows) {
    if ((result->row->l || result->has_mode_label()) && result->label.l >= min_l)
      values.insert(result->label.l);
  }
  if (first.is_unlabelled()) {
    const double max_frequency = std::max(abs(window.re_low), abs(window.re_high)).approx();
    for (int l = min_l; l <= std::max<double>(min_l, 7 * max_frequency + 1); ++l) values.insert(l);
  }
  return {values.begin(), values.end()};
}

void run_search(WindowSearch& entry, const std::vector<const RowResult*>& rows,
                const Window& window, const Execution& execution) {
  constexpr long digits = 12;
  try {
    if (entry.l.empty()) throw BadInput("none of its rows gives l");
    ModeSearch search = search_modes(entry.sector, entry.l, window, {.proof = {digits}}, execution);
    if (is_window_excluded(search))
      throw BadInput(
          fmt::format("the window lies in the strip that is excluded around the branch cut: --re "
                      "is {}:{}, expected a range that extends beyond the strip",
                      window.re_low.to_string(), window.re_high.to_string()));
    entry.search = std::move(search);
  } catch (const BadInput& error) {
    entry.cause = error.what();
    return;
  }
  for (const FoundMode& mode : entry.search->modes) {
    const bool is_requested = !mode.l || rows.front()->is_unlabelled() ||
                              std::count(entry.l.begin(), entry.l.end(), *mode.l) > 0;
    if (is_requested && std::none_of(rows.begin(), rows.end(), [&](const RowResult* row) {
          return gives_mode(*row, mode.enclosure);
        }))
      entry.missing.push_back(mode);
  }
}

}  // namespace

void require_few_searches(std::span<const RowResult> results) {
  constexpr std::size_t max_search_count = 10000;
  std::set<SectorKey> sectors;
  for (const RowResult& result : results) {
    sectors.emplace(result.label.s, result.label.m, result.a);
    require_within_limit(sectors.size(), max_search_count,
                         "searches for --re and --im, one per s, m and spin");
  }
}

std::vector<WindowSearch> find_missing_modes(std::span<const RowResult> results,
                                             const Window& window, const Execution& execution) {
  std::map<SectorKey, std::vector<const RowResult*>> rows_by_sector;
  for (const RowResult& result : results) {
    if (result.row->m && result.row->a)
      rows_by_sector[{result.label.s, result.label.m, result.a}].push_back(&result);
  }
  std::vector<WindowSearch> searches;
  std::vector<const std::vector<const RowResult*>*> search_rows;
  for (const auto& [key, rows] : rows_by_sector) {
    searches.push_back({rows.front()->sector(), list_searched_l(rows, window)});
    search_rows.push_back(&rows);
  }
  // A row that matches a mode of another s or m gives that mode, but causes no search of its own.
  for (const RowResult& result : results) {
    if (result.verdict != Verdict::wrong_label) continue;
    const Sector& sector = result.match->sector;
    const auto other = rows_by_sector.find({sector.s, sector.m, sector.a});
    if (other != rows_by_sector.end()) other->second.push_back(&result);
  }
  if (searches.size() == 1) {
    run_search(searches[0], *search_rows[0], window, execution);
  } else {
    parallel_for(searches.size(), execution, "searching",
                 [&](std::size_t i) { run_search(searches[i], *search_rows[i], window, {1}); });
  }
  return searches;
}

}  // namespace kerrball::check
