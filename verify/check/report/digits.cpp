// The fewest correct digits by overtone and spin, as a table and as a figure.
#include <algorithm>
#include <cmath>
#include <set>

#include <fmt/format.h>

#include "io/text_table.hpp"
#include "verify/check/report/sections.hpp"

namespace kerrball::check {
namespace {

using DigitsBySpin = std::map<Rational, long>;

void keep_minimum(DigitsBySpin& entries, const Rational& spin, long digits) {
  long& entry = entries.try_emplace(spin, digits).first->second;
  entry = std::min(entry, digits);
}

/// Covers the rows that have an error and a label, except wrong labels.
struct DigitMap {
  explicit DigitMap(const Audit& audit) {
    std::set<Rational> distinct_spins;
    for (const RowResult& result : audit.rows) {
      const auto count = result.count_digits();
      if (!count || result.verdict > Verdict::inaccurate ||
          (result.reference && !result.has_mode_label()))
        continue;
      keep_minimum(digits[result.label.n], abs(result.a.exact()), count->correct);
      distinct_spins.insert(abs(result.a.exact()));
    }
    spins.assign(distinct_spins.begin(), distinct_spins.end());
  }

  /// At most `max_count` ranges of overtones, with names such as "3" or "8-20".
  std::vector<std::pair<std::string, DigitsBySpin>> group_overtones(std::size_t max_count) const {
    const std::size_t group_size = (digits.size() + max_count - 1) / max_count;
    std::vector<std::pair<std::string, DigitsBySpin>> groups;
    std::size_t index = 0;
    int first_n = 0;
    for (const auto& [n, by_spin] : digits) {
      if (index++ % group_size == 0) {
        groups.emplace_back();
        first_n = n;
      }
      groups.back().first = n == first_n ? std::to_string(n) : fmt::format("{}-{}", first_n, n);
      for (const auto& [a, count] : by_spin) keep_minimum(groups.back().second, a, count);
    }
    return groups;
  }

  /// By n, then by |a|.
  std::map<int, DigitsBySpin> digits;
  /// Every |a|, sorted.
  std::vector<Rational> spins;
};

/// The upper ends of the ranges of spin that contain a row.
std::vector<Rational> list_spin_ranges(const std::vector<Rational>& spins) {
  std::vector<Rational> ends;
  for (const char* text :
       {"0", "0.3", "0.5", "0.7", "0.9", "0.99", "0.999", "0.9999", "0.999999", "1"}) {
    const Rational end = Rational::parse(text);
    const auto next =
        ends.empty() ? spins.begin() : std::upper_bound(spins.begin(), spins.end(), ends.back());
    if (next != spins.end() && *next <= end) ends.push_back(end);
  }
  return ends;
}

/// A coordinate that spreads out the spins near 1: 0.9 is at 1, and 0.99 at 2.
double to_extremality(const Rational& a) { return -std::log10((1 - a).approx()); }

}  // namespace

std::string format_digit_table(const Audit& audit) {
  constexpr std::size_t max_count = 12;
  const DigitMap map(audit);
  if (map.digits.size() * map.spins.size() < 2 || !audit.quantity().belongs_to_mode()) return "";
  const bool has_ranges = map.spins.size() > max_count;
  const std::vector<Rational> ends = has_ranges ? list_spin_ranges(map.spins) : map.spins;
  std::vector<std::string> headings{has_ranges ? "<|a| up to" : "<|a|"};
  for (const Rational& end : ends) headings.push_back(format_spin(end));
  TextTable table(headings);
  for (const auto& [overtones, by_spin] : map.group_overtones(max_count)) {
    DigitsBySpin by_range;
    for (const auto& [a, count] : by_spin)
      keep_minimum(by_range, *std::lower_bound(ends.begin(), ends.end(), a), count);
    std::vector<std::string> cells{"n = " + overtones};
    for (const Rational& end : ends)
      cells.push_back(by_range.contains(end) ? std::to_string(by_range[end]) : "-");
    table.add_row(cells);
  }
  return "\nFewest correct digits, by spin and overtone:\n" + table.to_string();
}

plot::Figure make_digit_figure(const Audit& audit) {
  constexpr std::size_t max_series_count = 8;  // n = 0 to 7; the last is dotted
  constexpr std::size_t max_marker_count = 200;
  const DigitMap map(audit);
  const std::string path = format_path(audit.datasets.front());
  plot::Panel panel;
  panel.title = audit.datasets.size() == 1 ? path.substr(path.rfind('/') + 1)
                                           : format_count(audit.datasets.size(), "table");
  panel.y = {.label = audit.quantity().requires_frequency() ? "fewest correct digits of Mω"
                                                            : "fewest correct digits",
             .integer_ticks = true};
  if (map.spins.size() == 1) {
    panel.x = {.label = "overtone n", .integer_ticks = true};
    panel.series.push_back(
        {.title = "|a| = " + map.spins.front().to_string(), .marker = plot::Marker::disc});
    for (const auto& [n, by_spin] : map.digits)
      panel.series[0].points.push_back({1.0 * n, static_cast<double>(by_spin.begin()->second)});
  } else if (!map.spins.empty()) {
    const bool is_logarithmic =
        map.spins.back() > Rational(99, 100) && std::isfinite(to_extremality(map.spins.back()));
    panel.x.label = is_logarithmic ? "−log₁₀(1 − |a|/M)" : "spin |a|/M";
    for (const auto& [overtones, by_spin] : map.group_overtones(max_series_count)) {
      const bool is_last = panel.series.size() + 1 == max_series_count;
      plot::Series series{.title = "n = " + overtones,
                          .colour = plot::select_colour(panel.series.size())};
      if (is_last) series.line = plot::Line::dotted;
      series.marker = by_spin.size() > max_marker_count ? plot::Marker::none
                      : is_last                         ? plot::Marker::open_square
                                                        : plot::Marker::disc;
      for (const auto& [a, count] : by_spin)
        series.points.push_back(
            {is_logarithmic ? to_extremality(a) : a.approx(), static_cast<double>(count)});
      panel.series.push_back(std::move(series));
    }
  }
  if (panel.series.empty()) return {.panels = {panel}};
  double left = HUGE_VAL, right = -HUGE_VAL;
  for (const plot::Series& series : panel.series) {
    left = std::min(left, series.points.front().x);
    right = std::max(right, series.points.back().x);
  }
  const double digits = -log(Real(audit.tolerances.main, 64)).approx() / std::log(10.0);
  panel.series.push_back(
      {"tolerance", {{left, digits}, {right, digits}}, plot::Colour::grey, plot::Line::dashed});
  return {.panels = {panel}};
}

}  // namespace kerrball::check
