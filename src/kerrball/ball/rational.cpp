#include "kerrball/ball/rational.hpp"

#include <algorithm>
#include <cstdlib>
#include <optional>
#include <stdexcept>

#include <fmt/format.h>

#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball {
namespace {

std::string format_integer(const fmpz* n) {
  char* digits = fmpz_get_str(nullptr, 10, n);
  std::string text = digits;
  flint_free(digits);
  return text;
}

std::string_view consume_digits(std::string_view& text) {
  const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
  text.remove_prefix(digits.size());
  return digits;
}

bool consume_any_of(std::string_view& text, std::string_view characters) {
  if (text.empty() || characters.find(text.front()) == std::string_view::npos) return false;
  text.remove_prefix(1);
  return true;
}

bool consume_sign(std::string_view& text) {
  const bool minus = text.starts_with('-');
  consume_any_of(text, "+-");
  return minus;
}

std::optional<Rational> parse_decimal(const std::string_view full_text) {
  std::string_view text = full_text;
  const bool negative = consume_sign(text);
  std::string digits(consume_digits(text));
  long exponent = 0;
  if (consume_any_of(text, ".")) {
    const std::string_view decimals = consume_digits(text);
    digits += decimals;
    exponent = -static_cast<long>(decimals.size());
  }
  if (digits.empty()) return std::nullopt;
  if (consume_any_of(text, "eE")) {
    const bool is_negative_exponent = consume_sign(text);
    const std::string power(consume_digits(text));
    if (power.empty()) return std::nullopt;
    const long size = std::strtol(power.c_str(), nullptr, 10);  // saturates
    if (size > Rational::max_exponent) {
      throw BadInput(fmt::format("the exponent of {} exceeds the limit of {}", quote(full_text),
                                 Rational::max_exponent));
    }
    exponent += is_negative_exponent ? -size : size;
  }
  if (!text.empty()) return std::nullopt;
  Rational value;
  fmpz_set_str(fmpq_numref(value.raw()), digits.c_str(), 10);
  return (negative ? -value : value) * Rational::power_of_ten(exponent);
}

template <auto operation>
Rational apply_operation(const Rational& x, const Rational& y) {
  Rational result;
  operation(result.raw(), x.raw(), y.raw());
  return result;
}

}  // namespace

Rational::Rational(long numerator, long denominator) : Rational() {
  if (denominator == 0) throw std::domain_error(fmt::format("division by zero: {}/0", numerator));
  fmpz_set_si(fmpq_numref(value_), numerator);
  fmpz_set_si(fmpq_denref(value_), denominator);
  fmpq_canonicalise(value_);
}

Rational Rational::parse(std::string_view text) {
  if (static_cast<long>(text.size()) > max_text_length) {
    throw BadInput(fmt::format("a number of {} characters exceeds the limit of {}", text.size(),
                               max_text_length));
  }
  const std::size_t slash = text.find('/');
  const auto numerator = parse_decimal(text.substr(0, slash));
  const auto denominator =
      slash == std::string_view::npos ? Rational(1) : parse_decimal(text.substr(slash + 1));
  if (!numerator || !denominator) {
    throw BadInput(fmt::format(
        "{} is not a number: expected a decimal or a fraction, such as 0.7, 1e-3 or 7/10",
        quote(text)));
  }
  if (denominator->sign() == 0)
    throw BadInput(fmt::format("{} divides by zero: expected a non-zero denominator", quote(text)));
  return *numerator / *denominator;
}

Rational Rational::power_of_ten(long exponent) {
  Rational result;
  fmpq_pow_si(result.raw(), Rational(10).raw(), exponent);
  return result;
}

std::string Rational::to_string() const {
  const fmpz* denominator = fmpq_denref(value_);
  Rational cofactor;
  fmpz* odd_part = fmpq_numref(cofactor.raw());
  const long twos = static_cast<long>(fmpz_val2(denominator));
  fmpz_tdiv_q_2exp(odd_part, denominator, twos);
  const long fives = fmpz_remove(odd_part, odd_part, fmpq_numref(Rational(5).raw()));
  if (cofactor == 1) return to_fixed(std::max(twos, fives));
  return format_integer(fmpq_numref(value_)) + "/" + format_integer(denominator);
}

std::string Rational::to_fixed(long decimals) const {
  // floor(|x| 10^decimals + 1/2), in integers: a fraction would take a gcd at every step.
  Rational units = power_of_ten(decimals);
  fmpz* n = fmpq_numref(units.raw());
  fmpz_mul(n, n, fmpq_numref(value_));
  fmpz_abs(n, n);
  fmpz_mul_2exp(n, n, 1);
  fmpz_fdiv_q(n, n, fmpq_denref(value_));
  fmpz_add_ui(n, n, 1);
  fmpz_fdiv_q_2exp(n, n, 1);
  std::string text = format_integer(fmpq_numref(units.raw()));
  const auto decimal_count = static_cast<std::size_t>(decimals);
  if (text.size() <= decimal_count) text.insert(0, decimal_count + 1 - text.size(), '0');
  if (decimal_count > 0) text.insert(text.size() - decimal_count, ".");
  return sign() < 0 && units != 0 ? "-" + text : text;
}

double Rational::approx() const {
  arf_t rounded;
  arf_init(rounded);
  arf_set_fmpq(rounded, value_, 53, ARF_RND_NEAR);
  const double result = arf_get_d(rounded, ARF_RND_NEAR);
  arf_clear(rounded);
  return result;
}

Rational operator-(const Rational& x) { return Rational() - x; }
Rational operator+(const Rational& x, const Rational& y) { return apply_operation<fmpq_add>(x, y); }
Rational operator-(const Rational& x, const Rational& y) { return apply_operation<fmpq_sub>(x, y); }
Rational operator*(const Rational& x, const Rational& y) { return apply_operation<fmpq_mul>(x, y); }

Rational operator/(const Rational& x, const Rational& y) {
  if (y.sign() == 0) throw std::domain_error("division by zero: " + quote(x.to_string()) + " / 0");
  return apply_operation<fmpq_div>(x, y);
}

bool operator==(const Rational& x, const Rational& y) { return fmpq_equal(x.raw(), y.raw()) != 0; }

std::strong_ordering operator<=>(const Rational& x, const Rational& y) {
  return fmpq_cmp(x.raw(), y.raw()) <=> 0;
}

Rational abs(const Rational& x) { return x.sign() < 0 ? -x : x; }

Rational floor(const Rational& x) {
  Rational result;
  fmpz_fdiv_q(fmpq_numref(result.raw()), fmpq_numref(x.raw()), fmpq_denref(x.raw()));
  return result;
}

long decimal_exponent(const Rational& x) {
  if (x.sign() <= 0)
    throw std::domain_error("decimal_exponent: expected x > 0, got " + quote(x.to_string()));
  // Each digit count is exact or one too large, so the initial exponent is an upper bound.
  long exponent = static_cast<long>(fmpz_sizeinbase(fmpq_numref(x.raw()), 10)) -
                  static_cast<long>(fmpz_sizeinbase(fmpq_denref(x.raw()), 10)) + 1;
  while (Rational::power_of_ten(exponent) > x) --exponent;
  return exponent;
}

}  // namespace kerrball
