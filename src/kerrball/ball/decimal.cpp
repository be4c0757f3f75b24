#include "kerrball/ball/decimal.hpp"

#include <algorithm>
#include <cstring>
#include <stdexcept>

#include <fmt/format.h>

#include "kerrball/ball/bounds.hpp"
#include "kerrball/ball/magnitude.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/float_environment.hpp"

namespace kerrball {
namespace {

/// The e with 10^e <= max(1, size) < 10^(e+1), for a finite size.
long compute_decade(const Magnitude& size) {
  if (size < Magnitude(10)) return 0;
  return decimal_exponent(size.to_real().exact_midpoint());
}

/// The number of decimals printed for a modulus of at least `abs_lower`. The bound is reduced by a
/// relative 2^-20, so that 10, a possible exact value of A, is not on a boundary.
long count_printed_decimals(const Magnitude& abs_lower, long digits) {
  return std::max(0L,
                  digits + 1 - compute_decade(subtract_lower(abs_lower, ldexp(abs_lower, -20))));
}

bool is_below_decimal_unit(const Magnitude& x, long decimals) {
  return x * pow(Magnitude(10), decimals) < Magnitude(1);
}

Real power_of_ten(long exponent, Precision precision) {
  Real power(0, precision);
  arb_ui_pow_ui(power.raw(), 10, exponent, precision);
  return power;
}

/// Whether x `scale`, with four times its radius, rounds to a unique integer. A ball within about
/// 2^-64 of a tie is accepted, because an exact tie cannot be resolved.
bool has_unique_rounding(const Real& x, const Real& scale) {
  Real halves = x * scale - power_of_two(-1);
  mag_mul_2exp_si(arb_radref(halves.raw()), arb_radref(halves.raw()), 2);
  Real nearest;
  arf_floor(arb_midref(nearest.raw()), arb_midref((halves + power_of_two(-1)).raw()));
  return !(halves - nearest).contains_zero() || mag_cmp_2exp_si(arb_radref(halves.raw()), -64) < 0;
}

/// Formats the midpoint of x with `printed_decimals` decimals, ties away from 0, in exact
/// arithmetic.
std::string format_midpoint(const Real& x, long printed_decimals) {
  Rational halves;
  fmpz* const count = fmpq_numref(halves.raw());
  fmpz_ui_pow_ui(count, 10, printed_decimals);
  Real scaled;
  arf_mul_fmpz(arb_midref(scaled.raw()), arb_midref(x.raw()), count, ARF_PREC_EXACT, ARF_RND_DOWN);
  arf_get_fmpz_fixed_si(count, arb_midref(scaled.raw()), -1);  // toward 0
  const bool is_negative = fmpz_sgn(count) < 0;
  fmpz_abs(count, count);
  fmpz_cdiv_q_2exp(count, count, 1);

  std::string text(fmpz_sizeinbase(count, 10) + 1, '\0');
  text.resize(std::strlen(fmpz_get_str(text.data(), 10, count)));
  if (std::ssize(text) <= printed_decimals) text.insert(0, printed_decimals + 1 - text.size(), '0');
  if (printed_decimals > 0) text.insert(text.size() - printed_decimals, ".");
  return is_negative && fmpz_is_zero(count) == 0 ? "-" + text : text;
}

std::string format_rounded_up(const Rational& x, int significant) {
  if (x.sign() == 0) return "0";
  const Rational unit = Rational::power_of_ten(decimal_exponent(x) - significant + 1);
  const Rational bound = -floor(-x / unit) * unit;
  const long exponent = decimal_exponent(bound);
  return fmt::format("{}e{}", (bound / Rational::power_of_ten(exponent)).to_fixed(significant - 1),
                     exponent);
}

/// Adds half a unit for the rounding of the midpoint. The radius counts as at least a tenth of a
/// unit, so that the text does not depend on how far a proof exceeded its target accuracy.
std::string format_radius(const Magnitude& radius, long printed_decimals) {
  if (is_below_decimal_unit(radius, printed_decimals + 1))
    return fmt::format("6e{}", -printed_decimals - 1);
  const Rational unit = Rational::power_of_ten(-printed_decimals);
  return format_rounded_up(std::max(radius.to_real().exact_midpoint(), unit / 10) + unit / 2, 1);
}

}  // namespace

void require_digits(long digits) {
  if (digits < 1 || digits > max_digits) {
    throw BadInput(
        fmt::format("digits = {} is out of range: expected 1 <= digits <= {}", digits, max_digits));
  }
}

// 10/3 > log2(10).
Precision digits_to_bits(long digits) { return (digits + 2) * 10 / 3 + 2; }

bool has_digits(const Complex& z, long digits) {
  return bound_radius(z) * pow(Magnitude(10), digits + 2) <
         std::max(Magnitude(1), bound_abs_below(z));
}

bool has_stable_digits(const Complex& z, long digits) {
  if (!has_digits(z, digits)) return false;
  const long printed_decimals = count_printed_decimals(bound_abs_below(z), digits);
  const Magnitude radius = bound_radius(z);
  const bool is_on_boundary = printed_decimals != count_printed_decimals(bound_abs(z), digits);
  if (is_on_boundary && ldexp(bound_abs(z), -64) < radius) return false;
  if (!is_below_decimal_unit(radius, std::max(printed_decimals, digits) + 1)) return false;
  for (const long decimal_count : {printed_decimals, digits}) {
    const Real scale =
        power_of_ten(decimal_count, 4 * digits + std::max(bound_abs(z).exponent(), 0L) + 128);
    if (!has_unique_rounding(z.real(), scale) || !has_unique_rounding(z.imag(), scale))
      return false;
  }
  return true;
}

DecimalBall to_decimal(const Complex& z, long digits) {
  const FloatEnvironmentGuard float_environment;
  if (!z.is_finite())
    throw std::domain_error("to_decimal: expected a finite ball z, got an infinite or NaN one");
  const long decimals = count_printed_decimals(bound_abs_below(z), digits);
  return {format_midpoint(z.real(), decimals), format_midpoint(z.imag(), decimals),
          format_radius(bound_radius(z), decimals)};
}

Complex from_decimal(const DecimalBall& ball, Precision precision) {
  const auto parse_field = [&](const std::string& text) {
    return Real(Rational::parse(text), precision);
  };
  return Complex(parse_field(ball.re), parse_field(ball.im)).inflated(parse_field(ball.radius));
}

std::string proved_digits(const Real& x, long decimals) {
  const FloatEnvironmentGuard float_environment;
  if (!x.is_finite()) return "?";
  decimals = std::min(decimals, 2 - Magnitude(x.radius()).exponent() * 30103 / 100000);
  if (decimals < 0) return "?";
  const Real ball = x.at(x.precision() + 4 * decimals + std::max(Magnitude(x).exponent(), 0L) + 64);
  const Real lower = ball.lower(), upper = ball.upper();
  // Rounding is monotonic, so it suffices to compare the endpoints.
  for (; decimals >= 0; --decimals) {
    std::string text = format_midpoint(lower, decimals);
    if (text == format_midpoint(upper, decimals)) return text;
  }
  return "?";
}

std::string proved_digits(const Complex& z, long decimals) {
  const std::string im = proved_digits(z.imag(), decimals);
  const bool negative = im.starts_with('-');
  return fmt::format("{} {} {}i", proved_digits(z.real(), decimals), negative ? '-' : '+',
                     im.substr(negative ? 1 : 0));
}

std::string format_upper_bound(const Real& x, int significant) {
  if (!x.is_finite()) return "inf";
  return format_rounded_up(abs(x.exact_midpoint()) + x.radius().exact_midpoint(), significant);
}

}  // namespace kerrball
