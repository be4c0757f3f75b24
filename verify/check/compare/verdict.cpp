#include "verify/check/compare/verdict.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "kerrball/ball/decimal.hpp"

namespace kerrball::check {
namespace {

/// In order of precedence when the statuses of several comparisons are combined.
enum class ToleranceStatus { within, undecided, beyond };

ToleranceStatus compare_with_tolerance(const Real& error, const Real& tolerance) {
  if (is_certainly_at_most(error, tolerance)) return ToleranceStatus::within;
  return is_certainly_less(tolerance, error) ? ToleranceStatus::beyond : ToleranceStatus::undecided;
}

/// A bound of the rounding error. Programs print an exact zero as 0.0, so a zero is taken to be
/// rounded no more coarsely than the other part, or than `similar` if both parts are zero.
Rational bound_rounding(const ComplexNumber& z, const ComplexNumber& similar) {
  const ComplexNumber& model = z.re.value == 0 && z.im.value == 0 ? similar : z;
  const Rational finest_ulp = (model.re.value == 0 ? model.im : model.re).ulp();
  const auto get_ulp = [&](const Number& part) {
    return part.value == 0 ? std::min(part.ulp(), finest_ulp) : part.ulp();
  };
  return get_ulp(z.re) + get_ulp(z.im);
}

/// The value of the same output at the row's own l, or else its first value.
const OutputValue& find_leading_value(const RowResult& result, const OutputSpec* output) {
  const OutputValue* leading = nullptr;
  for (const OutputValue& value : result.row->values) {
    if (value.output == output && (leading == nullptr || value.index == result.label.l))
      leading = &value;
  }
  return *leading;
}

struct ValueComparison {
  Real error;
  ToleranceStatus status;
};

ValueComparison compare_value(const RowResult& result, const OutputValue& value,
                              const Complex& expected, const Tolerances& tolerances) {
  const OutputSpec& output = *value.output;
  const Precision precision =
      std::max(expected.precision(), digits_to_bits(value.number.significant_digits())) + 64;
  const Real one(1, precision);
  const Real scale = output.scale == ErrorScale::relative ? abs(expected)
                     : output.scale == ErrorScale::mixed  ? max(abs(expected), one)
                                                          : one;
  // The error of an auxiliary A is reported as a distance, so its scale moves to the tolerance.
  const bool is_distance = output.is_auxiliary && output.scale == ErrorScale::mixed;
  const Real& divisor = is_distance ? one : scale;
  const Real error = abs(value.number.ball(precision) - expected) / divisor;
  Real tolerance(tolerances.main, precision);
  if (const auto option = tolerances.outputs.find(output.key); option != tolerances.outputs.end()) {
    tolerance = Real(option->second, precision);
  } else if (output.is_auxiliary) {
    const OutputValue& leading = find_leading_value(result, &output);
    Rational rounding = bound_rounding(value.number, leading.number);
    // A phase that is adopted from the leading coefficient has its rounding too.
    if (output.shape == OutputShape::indexed &&
        result.conventions.is(ConventionKind::mixing_phase, "any"))
      rounding = rounding + bound_rounding(leading.number, leading.number);
    tolerance = 10 * tolerance * (is_distance ? scale : one) +
                min(Real(rounding, precision) / divisor, Real({1, 1000}, precision));
  }
  return {error, error.is_finite() ? compare_with_tolerance(error, tolerance)
                                   : ToleranceStatus::undecided};
}

std::string describe_wrong_value(const RowResult& result, const OutputValue& value,
                                 const Real& error) {
  const OutputSpec& output = *value.output;
  return fmt::format("{}{} is off by {}{}{}", result.row->omega ? "omega is correct, but " : "",
                     output.description, format_upper_bound(error, 2),
                     output.scale == ErrorScale::relative ? " (relative)" : "",
                     output.shape != OutputShape::indexed ? ""
                     : output.key == "shift" ? fmt::format(" (potential {})", value.index)
                                             : fmt::format(" (l' = {})", value.index));
}

}  // namespace

bool decide_verdict(RowResult& result, const ProvedValues& proved, const std::string& cause,
                    const Tolerances& tolerances) {
  result.notes.clear();
  result.output_errors.clear();
  result.error.reset();
  ToleranceStatus status = ToleranceStatus::within;
  if (result.row->omega) {
    const Precision precision = digits_to_bits(result.reference_digits) + 64;
    result.error = abs(result.omega(precision) - result.reference.value().omega());
    status = compare_with_tolerance(*result.error, Real(tolerances.main, precision));
    result.is_frequency_wrong = status == ToleranceStatus::beyond;
    if (result.is_frequency_wrong && result.error->approx() <= result.approx_rounding())
      result.notes.emplace_back("correct to its last printed digit, but --tol requires more");
  }
  bool needs_digits = status == ToleranceStatus::undecided;
  std::map<std::string_view, std::string> notes;
  for (const OutputValue& value : result.row->values) {
    const OutputSpec& output = *value.output;
    if (output.key == "A" && result.conventions.is(ConventionKind::separation, "none")) continue;
    const int index =
        output.shape == OutputShape::pointwise ? result.coordinate_index : value.index;
    if (!proved.contains(output.key, index)) {
      notes[output.key] = fmt::format("{} could not be proved: {}", output.description,
                                      cause.empty() ? "it is not defined for these inputs" : cause);
      status = std::max(status, ToleranceStatus::undecided);
      continue;
    }
    const Complex expected = result.conventions.convert_output(
        output.conventions,
        {*result.row, result.label, proved, index, proved.get(output.key, index)});
    const auto [error, value_status] = compare_value(result, value, expected, tolerances);
    status = std::max(status, value_status);
    needs_digits |= value_status == ToleranceStatus::undecided;
    if (!error.is_finite()) continue;
    if (result.output_errors.empty() || result.output_errors.back().output != &output)
      result.output_errors.push_back({&output, error});
    OutputError& largest = result.output_errors.back();
    if (value_status == ToleranceStatus::beyond && !result.is_frequency_wrong &&
        (!largest.is_too_large || error.approx() > largest.error.approx()))
      notes[output.key] = describe_wrong_value(result, value, error);
    largest.error = max(largest.error, error);
    largest.is_too_large |= value_status == ToleranceStatus::beyond;
    if (!result.row->omega && !output.is_auxiliary)
      result.error = result.error ? max(*result.error, error) : error;
  }
  for (auto& note : notes) result.notes.push_back(std::move(note.second));
  result.verdict = status == ToleranceStatus::within   ? Verdict::ok
                   : status == ToleranceStatus::beyond ? Verdict::inaccurate
                                                       : Verdict::unproved;
  if (needs_digits && result.verdict == Verdict::unproved)
    result.notes.emplace_back("the enclosure of the error contains the tolerance");
  return !needs_digits;
}

long get_output_digits(const Row& row, const Tolerances& tolerances) {
  constexpr long max_measured_digits = 60;
  long digits = 10;
  for (const OutputValue& value : row.values) {
    const auto option = tolerances.outputs.find(value.output->key);
    const bool has_option = option != tolerances.outputs.end();
    const long printed =
        std::max(count_printed_digits(value.number), value.number.significant_digits());
    const long requested = -decimal_exponent(has_option ? option->second : tolerances.main);
    const long required =
        has_option || !value.output->is_auxiliary ? requested : std::min(requested, printed + 3);
    digits = std::max({digits, required + 1, std::min(printed, max_measured_digits) + 1});
  }
  return std::min<long>(digits, max_digits);
}

}  // namespace kerrball::check
