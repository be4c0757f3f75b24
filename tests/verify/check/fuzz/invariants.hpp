// Invariants of the readers and the schema, for arbitrary bytes.
#pragma once

#include "verify/check/read/text.hpp"
#include "verify/check/schema/dataset.hpp"

namespace kerrball::check {

inline std::string find_violated_invariant(const Dataset& dataset) {
  if (dataset.rows.empty()) return "no rows, and no rejection";
  long previous_line = 1;
  for (const Row& row : dataset.rows) {
    if (row.line < previous_line) return "lines out of order";
    previous_line = row.line;
    if (!row.parse_error.empty()) continue;
    if (!row.m || (dataset.quantity->has_label('a') && !row.a)) return "a valid row lacks a label";
    if (!row.omega && row.values.empty()) return "a valid row has no value";
    // This throws for a spin beyond 1, or for a missing mass.
    const Spin a = dataset.conventions.convert_labels(row).a;
    if (row.omega) dataset.conventions.convert_frequency(row.omega->ball(64), row, a);
    if (row.l && std::abs(*row.m) > *row.l) return "|m| > l";
  }
  return "";
}

/// Reads the bytes with several sets of options. Each must give valid rows or throw BadInput; any
/// other exception escapes. Returns an empty string if all invariants hold.
inline std::string find_violated_invariant(std::string_view bytes) {
  const std::string first_line(bytes.substr(0, std::min<std::size_t>(40, bytes.find('\n'))));
  const std::vector<std::pair<std::string, ReadOptions>> cases{
      {"table.csv", {}},
      {first_line, {.quantity = "harmonic"}},
      {"table.dat", {.columns = {"a", "omega", "_", "n"}, .labels = {{'l', 2}, {'m', 2}}}},
      {first_line,
       {.labels = {{'m', 2}, {'a', 0}},
        .mass = Rational(62),
        .resolution = "1",
        .is_unlabelled = true}},
      {"KerrQNM_l2m2n0.txt", {.outputs = {"mixing"}}}};
  for (const auto& [path, options] : cases) {
    std::vector<Dataset> datasets;
    try {
      datasets = std::make_shared<Source>(path, options, std::string(bytes))->read(options);
    } catch (const BadInput&) {
      continue;
    }
    for (const Dataset& dataset : datasets) {
      if (std::string violation = find_violated_invariant(dataset); !violation.empty())
        return violation;
    }
  }
  return "";
}

}  // namespace kerrball::check
