#include "verify/check/compare/row_result.hpp"

#include <algorithm>

#include "kerrball/curves/curve.hpp"

namespace kerrball::check {
namespace {

/// Whether the two printed numbers are the parts of M omega, up to a sign and a factor near 1.
bool prints_omega(const Conventions& conventions) {
  using enum ConventionKind;
  return conventions.is_default(damping) &&
         (conventions.is_default(units) || conventions.is(units, "2M") ||
          conventions.is(units, "rh"));
}

/// The largest D >= 0 for which x <= 10^-D is proved; nothing if x is 0.
std::optional<long> count_zero_decimals(const Real& x) {
  if (!x.is_finite()) return 0;
  const Rational bound = x.upper().exact_midpoint();
  if (bound <= 0) return std::nullopt;
  return std::max(0L, decimal_exponent(1 / bound));
}

}  // namespace

std::string_view to_string(Verdict verdict) {
  constexpr std::array names{"ok",       "inaccurate", "wrong-label",
                             "unproved", "spurious",   "duplicate"};
  return names.at(static_cast<std::size_t>(verdict));
}

Reference::Reference(const KerrEnclosure& mode)
    : omega_(mode.omega()),
      separation_(mode.separation()),
      method_(kerrball::to_string(mode.method())) {}

Reference::Reference(const Curve& curve, const Spin& a) : method_("curve") {
  auto balls = curve.at(a);
  omega_ = std::move(balls.omega);
  separation_ = std::move(balls.separation);
}

RowResult::RowResult(const Dataset& owner, const Row& source_row,
                     const Conventions& row_conventions)
    : dataset(&owner), row(&source_row), conventions(row_conventions) {
  LabelConversion converted = conventions.convert_labels(source_row);
  label = converted.label;
  a = std::move(converted.a);
  has_member = converted.has_member;
}

Complex RowResult::omega(Precision precision) const {
  return conventions.convert_frequency(row->omega.value().ball(precision), *row, a);
}

std::array<Real, 2> RowResult::compute_ulps() const {
  const ComplexNumber& printed = row->omega.value();
  if (prints_omega(conventions)) return {Real(printed.re.ulp(), 64), Real(printed.im.ulp(), 64)};
  const Precision precision = 4 * check::count_printed_digits(printed) + 128;
  const Complex z = printed.ball(precision);
  const auto compute_shift = [&](const Complex& step) {
    return abs(conventions.convert_frequency(z + step, *row, a) -
               conventions.convert_frequency(z, *row, a));
  };
  return {compute_shift(Real(printed.re.ulp(), precision)),
          compute_shift(times_i(Real(printed.im.ulp(), precision)))};
}

double RowResult::approx_rounding() const {
  if (!row->omega) return 0;
  const auto [re, im] = compute_ulps();
  return std::min(1e-2, re.approx() + im.approx());
}

long RowResult::count_printed_digits() const {
  if (!row->omega) {
    long digits = 0;
    for (const OutputValue& value : row->values) {
      if (value.output->is_auxiliary) continue;
      const bool is_relative = value.output->scale == ErrorScale::relative;
      digits = std::max(digits, is_relative ? value.number.significant_digits()
                                            : check::count_printed_digits(value.number));
    }
    return digits;
  }
  const ComplexNumber& printed = *row->omega;
  const long digits = check::count_printed_digits(printed);
  if (prints_omega(conventions) || !printed.re.decimals || !printed.im.decimals) return digits;
  const auto [re, im] = compute_ulps();
  const Real finer_ulp = min(re, im) / max(abs(omega(64)), Real(1, 64));
  return std::min(count_zero_decimals(finer_ulp / 2).value_or(digits), digits + 3);
}

std::optional<DigitCount> RowResult::count_digits() const {
  if (!error) return std::nullopt;
  const Real scaled_error =
      row->omega ? *error / max(abs(reference.value().omega()), Real(1, 64)) : *error;
  const long printed = count_printed_digits();
  const long correct = count_zero_decimals(scaled_error).value_or(printed);
  if (correct >= printed || !row->omega) return DigitCount{std::min(correct, printed), printed};
  const auto [re, im] = compute_ulps();
  const bool is_rounding = correct > 0 && is_certainly_at_most(2 * *error, re + im);
  return DigitCount{correct, is_rounding ? correct : printed};
}

const OutputError* RowResult::find_output_error(std::string_view key) const {
  for (const OutputError& output_error : output_errors) {
    if (output_error.output->key == key) return &output_error;
  }
  return nullptr;
}

bool RowResult::is_failure() const {
  return verdict != Verdict::ok && verdict != Verdict::unproved && !is_coarse &&
         baseline_change != BaselineChange::no_worse;
}

long count_printed_digits(const ComplexNumber& z) {
  long decimals = 0;
  long integer_digits = 1;
  for (const Number* part : {&z.re, &z.im}) {
    // A zero that was computed as 1.7e-18 does not print 19 digits.
    const long part_decimals = part->decimals.value_or(part->significant_digits);
    decimals = std::max(decimals, std::min(part_decimals, part->significant_digits + 3L));
    integer_digits = std::max(integer_digits, part->significant_digits - part_decimals);
  }
  return std::min(decimals + integer_digits - 1, std::max(decimals, z.significant_digits()));
}

}  // namespace kerrball::check
