#include "verify/check/compare/compare.hpp"

#include <algorithm>
#include <map>

#include "kerrball/ball/decimal.hpp"
#include "kerrball/support/errors.hpp"
#include "verify/check/compare/curve_cost.hpp"
#include "verify/check/compare/locate.hpp"
#include "verify/check/compare/unlabelled.hpp"
#include "verify/check/compare/verdict.hpp"

namespace kerrball::check {
namespace {

using RowGroup = std::vector<RowResult*>;

bool has_coordinate(const RowResult& result) {
  const std::vector<InputSpec>& inputs = result.dataset->quantity->inputs;
  return !inputs.empty() && inputs.back().is_coordinate &&
         result.row->inputs.size() == inputs.size();
}

/// Whether the row has outputs that only a proof at its own spin can give.
bool needs_enclosure(const Row& row) {
  return std::any_of(row.values.begin(), row.values.end(),
                     [](const OutputValue& value) { return value.output->key != "A"; });
}

bool has_tight_errors(const RowResult& result) {
  const auto is_tight = [](const Real& error) {
    return is_certainly_less(1000 * error.radius(), error);
  };
  return (!result.error || is_tight(*result.error)) &&
         std::all_of(result.output_errors.begin(), result.output_errors.end(),
                     [&](const OutputError& x) { return is_tight(x.error); });
}

class RowComparer {
 public:
  RowComparer(const Tolerances& tolerances, const Execution& execution, bool keeps_values)
      : tolerances_(tolerances), execution_(execution), keeps_values_(keeps_values) {}

  void compare(std::span<RowResult> results) const {
    RowGroup mode_rows;
    std::map<ModeLabel, RowGroup> rows_by_mode;
    std::map<std::tuple<ModeLabel, Spin, std::vector<Rational>>, RowGroup> rows_by_inputs;
    for (RowResult& result : results) {
      const Row& row = *result.row;
      if (!row.parse_error.empty()) {
        result.notes.push_back(row.parse_error);
      } else if (!result.dataset->quantity->belongs_to_mode()) {
        std::vector<Rational> inputs;
        for (std::size_t i = 0; i + (has_coordinate(result) ? 1 : 0) < row.inputs.size(); ++i)
          inputs.insert(inputs.end(), {row.inputs[i].re, row.inputs[i].im});
        rows_by_inputs[{result.label, result.a, inputs}].push_back(&result);
      } else if (row.omega && !result.conventions.is_default(ConventionKind::damping) &&
                 !result.omega(64).is_finite()) {
        result.notes.emplace_back("a damping time or a quality factor of 0 gives no frequency");
      } else {
        mode_rows.push_back(&result);
        if (result.names_mode() && !needs_enclosure(row))
          rows_by_mode[to_signed_branch(result.label, result.a)].push_back(&result);
      }
    }
    for (auto& [label, rows] : rows_by_mode) compare_with_curve(label, rows);
    std::erase_if(mode_rows, [](const RowResult* result) { return result->reference.has_value(); });
    compare_with_points(mode_rows);
    std::vector<const RowGroup*> groups;
    groups.reserve(rows_by_inputs.size());
    for (const auto& entry : rows_by_inputs) groups.push_back(&entry.second);
    parallel_for(groups.size(), execution_, "proving values", [&](std::size_t i) {
      for (const long extra_digits : {0, 20, 100}) {
        if (compare_group(*groups[i], nullptr, extra_digits)) break;
      }
    });
  }

 private:
  long get_mode_digits(const RowResult& result) const {
    long digits = std::max(-decimal_exponent(tolerances_.main),
                           get_output_digits(*result.row, tolerances_) - 1);
    if (result.row->omega)
      digits = std::max(
          {digits, result.count_printed_digits(), result.row->omega->significant_digits()});
    return std::clamp<long>(digits + 1, 10, max_digits);
  }

  /// The rows differ only in their coordinate and their values. Returns whether all are decided.
  bool compare_group(const RowGroup& rows, const KerrEnclosure* mode, long extra_digits) const {
    const RowResult& first = *rows.front();
    const auto proved = std::make_shared<ProvedValues>();
    if (first.reference && !first.row->values.empty()) {
      const Complex& omega = first.reference->omega();
      proved->set("omega", omega);
      proved->set("A", first.reference->separation());
      proved->set("c", omega * first.a.ball(omega.precision()));
    }
    std::string cause;
    if (!first.reference || needs_enclosure(*first.row)) {
      ProofRequest request{.label = first.label,
                           .a = first.a,
                           .inputs = first.row->inputs,
                           .mode = mode,
                           .potentials = first.row->potentials,
                           .parameters = &first.dataset->source->options().parameters};
      if (has_coordinate(first)) request.inputs.pop_back();
      for (RowResult* result : rows) {
        request.rows.push_back(result->row);
        result->coordinate_index = static_cast<int>(request.coordinates.size());
        if (has_coordinate(*result)) request.coordinates.push_back(result->row->inputs.back().re);
        request.digits =
            std::max(request.digits,
                     std::min<long>(get_output_digits(*result->row, tolerances_) + extra_digits,
                                    max_digits));
        for (const OutputValue& value : result->row->values)
          request.max_indices[value.output->key] =
              std::max(request.max_indices[value.output->key], value.index);
      }
      try {
        first.dataset->quantity->prove(request, *proved);
      } catch (const Unproved& error) {
        cause = error.what();
      } catch (const BadInput& error) {  // beyond the solver's limits
        cause = error.what();
      }
    }
    bool is_decided = true;
    for (RowResult* result : rows) {
      is_decided &= decide_verdict(*result, *proved, cause, tolerances_);
      if (keeps_values_) result->proved_values = proved;
    }
    return is_decided;
  }

  void compare_with_mode(RowResult& result, const LocatedMode& located) const {
    constexpr long first_pass_digits = 200;  // enough to measure the error of most longer numbers
    const long required = get_mode_digits(result);
    for (long digits :
         {std::min(required, first_pass_digits), required, required + 20, required + 100}) {
      digits = std::min<long>(digits, max_digits);
      if (digits <= result.reference_digits) continue;
      const ModeResult mode = prove_located(result.label, result.a, located, {digits});
      if (!mode.enclosure) {
        if (!result.reference) result.verdict = Verdict::unproved;
        result.notes.push_back(mode.cause);
        return;
      }
      result.reference.emplace(*mode.enclosure);
      result.reference_digits = digits;
      const bool is_decided =
          compare_group({&result}, &*mode.enclosure, std::max(0L, digits - required));
      if (is_decided && (digits >= required || has_tight_errors(result))) return;
    }
  }

  void compare_with_nearest_mode(RowResult& result) const {
    const std::optional<IdentifiedMode> mode = find_nearest_mode(result, tolerances_);
    if (!mode) return;
    if (mode->label && result.is_unlabelled()) result.label = *mode->label;
    compare_with_mode(result, {mode->guess, ""});
    if (result.is_unlabelled() && result.error)
      result.match = std::make_shared<Match>(Match{result.sector(), mode->label, *result.error});
  }

  void compare_with_points(const RowGroup& rows) const {
    // A row that does not specify the member of a pair has a target for each, and gets the nearer.
    std::vector<ModeTarget> targets;
    std::vector<std::size_t> first_targets{0};
    for (const RowResult* result : rows) {
      const bool can_choose = result->label.l <= max_l && result->label.n <= max_overtone &&
                              !result->has_member && result->row->omega;
      const int member_count = !result->names_mode() ? 0
                               : can_choose          ? count_members(result->label, result->a)
                                                     : 1;
      for (int member = 0; member < member_count; ++member) {
        targets.push_back({result->label, result->a});
        if (member > 0) targets.back().label.member = member;
      }
      first_targets.push_back(targets.size());
    }
    const std::vector<LocatedMode> located = locate_targets(targets, execution_);
    parallel_for(rows.size(), execution_, "proving modes", [&](std::size_t i) {
      RowResult& result = *rows[i];
      if (!result.names_mode()) return compare_with_nearest_mode(result);
      std::size_t nearest = first_targets[i];
      for (std::size_t k = nearest + 1; k < first_targets[i + 1]; ++k) {
        if (approx_distance(located[k], result.approx_omega()) <
            approx_distance(located[nearest], result.approx_omega()))
          nearest = k;
      }
      result.label = targets[nearest].label;
      compare_with_mode(result, located[nearest]);
    });
  }

  /// The rows belong to one mode. Those that the curve does not cover or decide get no reference.
  void compare_with_curve(const ModeLabel& label, RowGroup& rows) const {
    std::stable_sort(rows.begin(), rows.end(),
                     [](const RowResult* x, const RowResult* y) { return x->a < y->a; });
    std::vector<const Spin*> spins;
    std::vector<long> row_digits;
    for (const RowResult* result : rows) {
      spins.push_back(&result->a);
      row_digits.push_back(get_mode_digits(*result));
    }
    // A few long rows do not set the digits for all. The two extra digits match those of a point
    // proof.
    std::vector<long> sorted_digits = row_digits;
    const auto percentile = sorted_digits.begin() + std::ssize(sorted_digits) * 99 / 100;
    std::nth_element(sorted_digits.begin(), percentile, sorted_digits.end());
    const std::optional<CurveTask> task = find_cheaper_curve(label, spins, *percentile + 2);
    if (!task) return;
    const Curve curve =
        prove_curve(label, task->from, task->to, {*percentile + 2, false}, execution_);
    parallel_for(rows.size(), execution_, "comparing", [&](std::size_t i) {
      RowResult& result = *rows[i];
      if (row_digits[i] > *percentile || !curve.covers(result.a)) return;
      result.reference.emplace(curve, result.a);
      result.reference_digits = row_digits[i];
      if (!compare_group({&result}, nullptr, 0))
        result = {*result.dataset, *result.row, result.conventions};
    });
  }

  const Tolerances& tolerances_;
  const Execution& execution_;
  bool keeps_values_;
};

}  // namespace

void compare_rows(std::span<RowResult> results, const Tolerances& tolerances,
                  const Execution& execution, bool keeps_values) {
  RowComparer(tolerances, execution, keeps_values).compare(results);
}

}  // namespace kerrball::check
