#include "verify/check/report/sections.hpp"

#include <fmt/format.h>

#include "io/lists.hpp"
#include "kerrball/ball/decimal.hpp"
#include "kerrball/support/text.hpp"
#include "records/search_rows.hpp"
#include "verify/check/compare/locate.hpp"
#include "verify/check/read/text.hpp"

namespace kerrball::check {
namespace {

/// Only the labels that differ from the row's.
std::string describe_match(const RowResult& result, const Match& match) {
  const ModeLabel claimed = to_signed_branch(result.label, result.a);
  std::vector<std::string> differences;
  const auto compare = [&](const char* key, int value, int claimed_value) {
    if (value != claimed_value) differences.push_back(fmt::format("{} = {}", key, value));
  };
  compare("s", match.sector.s, claimed.s);
  compare("m", match.sector.m, claimed.m);
  if (match.label) {
    const ModeLabel other = to_signed_branch(*match.label, result.a);
    compare("l", other.l, claimed.l);
    compare("n", other.n, claimed.n);
    compare("member", other.member, claimed.member);
    if (other.branch != claimed.branch)
      differences.push_back(fmt::format("the {} branch", kerrball::to_string(other.branch)));
  }
  if (!match.label || differences.empty()) differences.emplace_back("a mode of unknown l and n");
  return fmt::format("matches {} (to {})", join(differences, ", "),
                     format_upper_bound(match.error));
}

std::string describe_label_sources(const SchemaSummary& summary) {
  std::vector<std::pair<std::string, std::string>> groups;  // the source and its labels
  for (const auto& [key, source] : summary.label_sources) {
    if (groups.empty() || groups.back().first != source) groups.emplace_back(source, "");
    (groups.back().second += groups.back().second.empty() ? "" : ", ") += key;
  }
  std::vector<std::string> phrases;
  phrases.reserve(groups.size());
  for (const auto& [source, keys] : groups)
    phrases.push_back(fmt::format("{} from {}", keys,
                                  source == "a column" && keys.size() > 1 ? "columns" : source));
  return "labels: " + join(phrases, "; ");
}

}  // namespace

std::string format_scientific(const Rational& x, int digits) {
  const long exponent = decimal_exponent(x);
  return fmt::format("{:.{}g}e{}", (x / Rational::power_of_ten(exponent)).approx(), digits,
                     exponent);
}

std::string format_spin(const Rational& a) {
  constexpr std::size_t max_width = 14;
  std::string text = a.to_string();
  if (text.size() <= max_width) return text;
  const Rational gap = 1 - abs(a);
  if (gap < Rational::power_of_ten(-9)) return (a < 0 ? "-1+" : "1-") + format_scientific(gap, 2);
  return a.to_fixed(2 * max_width).substr(0, max_width - 2) + "..";
}

std::string format_count(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string format_path(const Dataset& dataset) { return to_printable(dataset.source->path()); }

std::string describe_case(const RowResult& result) {
  if (result.has_mode_label() && result.row->m && result.row->a)
    return fmt::format("{}, a = {}", describe(result.label), format_spin(result.a.exact()));
  auto fields = list_identity_fields(result);
  if (result.row->resolution) fields.pop_back();
  return format_identity(fields);
}

std::string describe_findings(const RowResult& result) {
  std::vector<std::string> findings = result.notes;
  if (result.verdict == Verdict::wrong_label)
    findings.insert(findings.begin(), describe_match(result, *result.match));
  if (result.match && !result.match->label && result.is_unlabelled())
    findings.emplace_back("the mode's l and n could not be established");
  if (result.is_coarse) findings.emplace_back("a coarse resolution, which is not a failure");
  if (result.baseline_change && result.verdict != Verdict::ok) {
    constexpr std::array phrases{"not comparable with the baseline", "no worse than the baseline",
                                 "worse than the baseline"};
    findings.emplace_back(phrases.at(static_cast<std::size_t>(*result.baseline_change)));
  }
  return to_printable(join(findings, "; "));
}

std::string describe_diagnosis(const Dataset& dataset, std::size_t row_count,
                               const Diagnosis& diagnosis) {
  const ReadOptions& options = dataset.source->options();
  std::vector<std::string> descriptions, replaced;
  for (const Convention* change : diagnosis.changes) {
    descriptions.emplace_back(change->description);
    if (options.conventions.contains(change->kind))
      replaced.push_back(format_convention(dataset.conventions[change->kind]));
  }
  return fmt::format(
      "{}: with {}, {} of {} {}rows would pass ({} now){}",
      descriptions.empty() ? "the rows match other labels"
                           : "the rows appear to have " + join(descriptions, " and "),
      diagnosis.options, diagnosis.passing_count, diagnosis.tried_count,
      diagnosis.tried_count < row_count ? "sampled " : "", diagnosis.previous_passing_count,
      replaced.empty() ? "" : "; omit " + join(replaced, " "));
}

/// Consecutive columns without titles are abbreviated.
std::string describe_unused_columns(const Dataset& dataset) {
  const std::vector<std::string>& unused = dataset.summary.unused_columns;
  const auto get_number = [&](std::size_t i) {
    return i < unused.size() && unused[i].starts_with("column ")
               ? std::atoi(unused[i].substr(7, 6).c_str())
               : -1;
  };
  std::vector<std::string> ranges;
  for (std::size_t i = 0; i < unused.size(); ++i) {
    const std::size_t first = i;
    while (get_number(i) > 0 && get_number(i + 1) == get_number(i) + 1) ++i;
    ranges.push_back(
        i == first ? unused[i] : fmt::format("columns {} to {}", get_number(first), get_number(i)));
  }
  return "not used: " + join(ranges, ", ");
}

std::string describe_schema(const Dataset& dataset) {
  const SchemaSummary& summary = dataset.summary;
  std::string text = "read as " + join(summary.columns, ",");
  if (const std::string options = dataset.conventions.to_string(); !options.empty())
    text += " " + options;
  if (!summary.preset.empty()) text += fmt::format(" (preset {})", summary.preset);
  std::vector<std::string> used;
  bool is_renamed = false;
  for (const auto& [column, meaning] : summary.used_columns) {
    if (column.starts_with("column ")) continue;
    is_renamed |= column != meaning;
    used.push_back(column == meaning ? column : fmt::format("{} as {}", column, meaning));
  }
  if (is_renamed) text += "\n  used: " + join(used, ", ");
  if (!summary.unused_columns.empty()) text += "\n  " + describe_unused_columns(dataset);
  text += "\n  " + describe_label_sources(summary);
  for (const auto* lines : {&summary.warnings, &summary.remarks}) {
    for (const std::string& line : *lines) text += "\n  " + to_printable(line);
  }
  return text;
}

std::string describe_vanished_row(const Baseline::Entry& entry) {
  return to_printable(fmt::format("{} ({}, line {})", entry.identity, entry.file, entry.line));
}

std::string describe_sector(const WindowSearch& search) {
  const Sector& sector = search.sector;
  return fmt::format("s = {}, l = {}, m = {}, a = {}", sector.s,
                     search.l.empty() ? "?" : format_list(search.l), sector.m,
                     format_spin(sector.a.exact()));
}

std::string describe_missing_mode(const FoundMode& mode) {
  const std::string label = mode.label
                                ? fmt::format("l = {}, n = {}, {}", mode.label->l, mode.label->n,
                                              kerrball::to_string(mode.branch))
                                : "no label";
  return fmt::format("{} ({})", proved_digits(mode.enclosure.omega(), 10), label);
}

std::vector<std::string> list_search_problems(const WindowSearch& search) {
  if (search.search) return list_search_warnings(*search.search);
  return {fmt::format("{} was not searched: {}", describe_sector(search), search.cause)};
}

}  // namespace kerrball::check
