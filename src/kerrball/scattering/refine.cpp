#include "kerrball/scattering/refine.hpp"

#include <algorithm>
#include <string>

#include <fmt/format.h>

#include "kerrball/ball/bounds.hpp"
#include "kerrball/ball/decimal.hpp"
#include "kerrball/ball/relative.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball::scattering {
namespace {

std::string format_failure_cause(std::string_view name, const Complex& z, long digits) {
  const std::string precision_text = fmt::format("even with {} extra bits", max_extra_bits);
  if (!z.is_finite()) return fmt::format("{} has no finite enclosure, {}", name, precision_text);
  if (!has_digits(z, digits))
    return fmt::format("the enclosure of {} is too wide for digits = {}, {}", name, digits,
                       precision_text);
  return fmt::format("{} is too close to 0 for {} significant digits, {}: its modulus is below {}",
                     name, digits, precision_text, format_upper_bound(upper_abs(z)));
}

}  // namespace

Complex refine_to_digits(std::string_view name, long digits,
                         const std::function<Complex(Precision)>& enclose) {
  const Precision target = digits_to_bits(digits);
  for (Precision extra = 16;;) {
    check_interrupt();
    Complex z = enclose(target + extra);
    if (has_relative_digits(z, digits)) return z;
    if (extra == max_extra_bits) throw Unproved(format_failure_cause(name, z, digits));
    const Precision missing_bits = z.is_finite() && !z.contains_zero()
                                       ? target - acb_rel_accuracy_bits(z.raw()) + 8
                                       : std::max(extra, Precision{64});
    extra = std::min(max_extra_bits, extra + std::max(missing_bits, extra / 4));
  }
}

bool is_refined(const Complex& z, long digits) {
  return (z.is_finite() && acb_rel_accuracy_bits(z.raw()) >= digits_to_bits(digits) + 2) ||
         has_relative_digits(z, digits);
}

std::vector<Complex> refine_list_to_digits(
    std::string_view name, long digits, std::string& causes,
    const std::function<std::vector<Complex>(Precision)>& enclose) {
  std::vector<Complex> balls;
  const auto enclose_least_accurate = [&](Precision bits) {
    balls = enclose(bits);
    Complex least_accurate;
    for (const Complex& z : balls) {
      if (!z.is_finite()) return z;
      if (!is_refined(z, digits) &&
          acb_rel_accuracy_bits(z.raw()) < acb_rel_accuracy_bits(least_accurate.raw()))
        least_accurate = z;
    }
    return least_accurate;
  };
  run_recording_failure(causes, [&] { refine_to_digits(name, digits, enclose_least_accurate); });
  return balls;
}

void run_recording_failure(std::string& causes, const std::function<void()>& task) {
  try {
    task();
  } catch (const Unproved& failure) {
    if (causes.find(failure.what()) != std::string::npos) return;
    causes += fmt::format("{}{}", causes.empty() ? "" : "; ", failure.what());
  }
}

Precision count_denominator_bits(const Rational& x) {
  return std::min(max_extra_bits, static_cast<Precision>(fmpz_bits(fmpq_denref(x.raw()))));
}

}  // namespace kerrball::scattering
