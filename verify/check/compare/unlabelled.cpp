#include "verify/check/compare/unlabelled.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include <fmt/format.h>

namespace kerrball::check {

std::optional<IdentifiedMode> find_nearest_mode(RowResult& result, const Tolerances& tolerances) {
  // Further out, too many l can have a mode.
  constexpr double max_damping = 15;
  constexpr double max_frequency = 50;
  result.verdict = Verdict::unproved;
  if (!result.row->omega) {
    result.notes.emplace_back("the row has neither labels nor a frequency");
    return std::nullopt;
  }
  ApproxMode approx{result.approx_omega(), std::nullopt,
                    std::clamp(1.01 * tolerances.main.approx(), 0.01, 1.0)};
  const bool is_damped = approx.omega.imag() < approx.tolerance;
  if (result.is_unlabelled() && is_damped &&
      !(-approx.omega.imag() <= max_damping && std::abs(approx.omega.real()) <= max_frequency)) {
    result.notes.push_back(
        fmt::format("modes are searched only for |Re M omega| <= {} and |Im M omega| <= {}",
                    max_frequency, max_damping));
    return std::nullopt;
  }
  for (const OutputValue& value : result.row->values) {
    if (value.output->key == "A" && !result.is_unlabelled())
      approx.separation = value.number.ball(64).approx();
  }
  std::optional<IdentifiedMode> mode = identify_modes(result.sector(), {approx}, {1}).front();
  if (!mode) {
    result.verdict = Verdict::spurious;
    result.notes.push_back(fmt::format("no mode was found within {:.2g}", approx.tolerance));
  }
  return mode;
}

void mark_duplicates(std::span<RowResult> results) {
  std::map<std::tuple<int, int, Spin, std::optional<Rational>>, std::vector<RowResult*>> groups;
  for (RowResult& result : results) {
    if (result.is_unlabelled() && result.match)
      groups[{result.label.s, result.label.m, result.a, result.row->resolution}].push_back(&result);
  }
  for (auto& [key, rows] : groups) {
    std::stable_sort(rows.begin(), rows.end(), [](const RowResult* x, const RowResult* y) {
      return x->match->error.approx() < y->match->error.approx();
    });
    std::vector<const RowResult*> distinct;
    for (RowResult* result : rows) {
      const Reference& mode = result->reference.value();
      const auto first =
          std::find_if(distinct.begin(), distinct.end(), [&](const RowResult* other) {
            return other->reference.value().omega().overlaps(mode.omega()) &&
                   other->reference.value().separation().overlaps(mode.separation());
          });
      if (first == distinct.end()) {
        distinct.push_back(result);
        continue;
      }
      result->verdict = Verdict::duplicate;
      result->notes.assign({fmt::format("line {} is the same mode", (*first)->row->line)});
    }
  }
}

}  // namespace kerrball::check
