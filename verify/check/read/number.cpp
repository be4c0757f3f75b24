#include "verify/check/read/number.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <string>

#include <fmt/format.h>

#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"
#include "verify/check/read/limits.hpp"

namespace kerrball::check {
namespace {

/// Parses a sum of a real and an imaginary term, in lower case, from left to right.
class NumberScanner {
 public:
  explicit NumberScanner(std::string_view text) : text_(text), rest_(text) {}

  std::optional<ComplexNumber> parse_sum() {
    std::array<std::optional<Number>, 2> parts;
    do {
      const bool first = !parts[0] && !parts[1];
      if (!first && !rest_.starts_with('+') && !rest_.starts_with('-')) return std::nullopt;
      bool negative = consume_sign();
      if (!first) negative ^= consume_sign();  // as in 0.5 + -0.08i
      const bool leading_unit = consume_imaginary_unit();
      if (leading_unit) consume_token("*");
      auto term = parse_quotient();
      if (!term) return std::nullopt;
      skip_spaces();
      const bool has_asterisk = consume_token("*");
      const bool trailing_unit = !leading_unit && consume_imaginary_unit();
      auto& part = parts.at(leading_unit || trailing_unit ? 1 : 0);
      if (part || (has_asterisk && !trailing_unit)) return std::nullopt;
      if (negative) term->value = -term->value;
      part = std::move(term);
    } while (!rest_.empty());
    if (!limit_error_.empty()) throw BadInput(limit_error_);
    return ComplexNumber{parts[0].value_or(Number{}), parts[1].value_or(Number{})};
  }

 private:
  bool consume(std::string_view token) {
    const bool found = rest_.starts_with(token);
    if (found) rest_.remove_prefix(token.size());
    return found;
  }

  std::string_view consume_all(std::string_view characters) {
    const std::string_view run = rest_.substr(0, rest_.find_first_not_of(characters));
    rest_.remove_prefix(run.size());
    return run;
  }

  void skip_spaces() { consume_all(" \t"); }
  std::string_view consume_digits() { return consume_all("0123456789"); }

  bool consume_token(std::string_view token) {
    const bool found = consume(token);
    skip_spaces();
    return found;
  }

  /// Returns whether the sign is negative.
  bool consume_sign() { return !consume_token("+") && consume_token("-"); }
  bool consume_imaginary_unit() {
    return consume_token("im") || consume_token("i") || consume_token("j");
  }

  /// For an exponent above 99 Fortran omits the E, as in 0.15-100.
  bool is_at_bare_exponent() const {
    return rest_.size() == 4 && (rest_[0] == '-' || rest_[0] == '+') && rest_[1] != '0' &&
           rest_.find_first_not_of("0123456789", 1) == std::string_view::npos;
  }

  /// Consumes nothing unless a complete exponent follows.
  std::optional<long> parse_exponent(bool after_point) {
    const std::string_view start = rest_;
    const bool has_marker = (after_point && is_at_bare_exponent()) || consume("e") ||
                            consume("d") || consume("q") || consume("f") || consume("*^") ||
                            consume("*10^") || consume(" * 10^");
    if (has_marker) {
      const bool negative = !consume("+") && consume("-");
      const std::string digits(consume_digits());
      if (!digits.empty()) {
        const long size = std::strtol(digits.c_str(), nullptr, 10);  // saturates
        return negative ? -size : size;
      }
    }
    rest_ = start;
    return std::nullopt;
  }

  std::optional<Number> parse_decimal() {
    std::string digits(consume_digits());
    const bool has_point = consume(".") || (!digits.empty() && rest_.size() > 1 && consume(","));
    const std::string_view fraction = consume_digits();
    digits += fraction;
    if (digits.empty()) return std::nullopt;
    if (!consume_all("`").empty()) consume_all("0123456789.");  // Mathematica's precision suffix
    const std::optional<long> power = parse_exponent(has_point);
    if (digits.size() > max_number_digits) {
      limit_error_ = fmt::format("a number of {} digits exceeds the limit of {} digits",
                                 digits.size(), max_number_digits);
    } else if (std::labs(power.value_or(0)) > max_number_exponent) {
      limit_error_ = fmt::format("the exponent of {} exceeds the limit of {}", quote(text_),
                                 max_number_exponent);
    }
    if (!limit_error_.empty()) return Number{1};
    const long decimals = static_cast<long>(fraction.size()) - power.value_or(0);
    Number number{Rational::parse(digits) * Rational::power_of_ten(-decimals)};
    if (has_point || power) number.decimals = static_cast<int>(decimals);
    number.significant_digits =
        static_cast<int>(digits.size() - std::min(digits.size(), digits.find_first_not_of('0')));
    return number;
  }

  std::optional<Number> parse_quotient() {
    auto numerator = parse_decimal();
    if (!numerator || !(consume("//") || consume("/"))) return numerator;
    const auto denominator = parse_decimal();
    if (!denominator || denominator->value == 0) return std::nullopt;
    return Number{numerator->value / denominator->value, std::nullopt,
                  numerator->significant_digits + denominator->significant_digits};
  }

  std::string_view text_;
  std::string_view rest_;
  /// Reported only if the complete text is a number.
  std::string limit_error_;
};

std::optional<ComplexNumber> scan_number(std::string_view text) {
  text = trim(text);
  if (text.size() > 2 && text.front() == '\'' && text.back() == '\'') {
    text = text.substr(1, text.size() - 2);
  }
  return NumberScanner(text).parse_sum();
}

bool has_imaginary_unit(std::string_view text) {
  return text.find_first_of("ij") != std::string_view::npos;
}

/// Parses the contents of brackets that follow `type`, which may be empty.
std::optional<ComplexNumber> parse_bracketed_number(std::string_view type,
                                                    std::string_view contents) {
  constexpr std::array<std::string_view, 9> types{"",           "complex",       "complexf64",
                                                  "np.float64", "np.float32",    "mpf",
                                                  "mpc",        "np.complex128", "np.longdouble"};
  if (std::find(types.begin(), types.end(), type) == types.end()) return std::nullopt;
  auto pair = split(contents, contents.find(';') == std::string_view::npos ? ',' : ';');
  if (pair.size() == 2 && pair[0].starts_with("real=") && trim(pair[1]).starts_with("imag=")) {
    for (std::string_view& part : pair) part.remove_prefix(part.find('=') + 1);  // mpmath's repr
  } else if (has_imaginary_unit(contents)) {
    return scan_number(contents);
  }
  // A bare (0.5) is rejected: in accounting it denotes -0.5.
  if (pair.size() == 1 && !type.empty()) return scan_number(contents);
  if (pair.size() != 2) return std::nullopt;
  const auto re = scan_number(pair[0]);
  const auto im = scan_number(pair[1]);
  if (!re || !im) return std::nullopt;
  return ComplexNumber{re->re, im->re};
}

}  // namespace

std::optional<ComplexNumber> parse_number(std::string_view text) {
  const std::string lower = to_lower_case(trim(text));
  const std::string_view view = lower;
  const std::size_t open = view.find_first_of("([");
  if (open == std::string_view::npos) return scan_number(view);
  if (!view.ends_with(view[open] == '(' ? ')' : ']')) return std::nullopt;
  return parse_bracketed_number(view.substr(0, open),
                                view.substr(open + 1, view.size() - open - 2));
}

bool is_missing_number(std::string_view text) {
  constexpr std::array<std::string_view, 18> markers{
      "nan",   "nanj",    "inf",     "infinity", "indeterminate", "complexinfinity",
      "n/a",   "na",      "null",    "none",     "missing",       "#n/a",
      "#num!", "#value!", "#div/0!", "#ref!",    "#name?",        "$failed"};
  const std::string lower = to_lower_case(trim(text));
  if (lower.starts_with("***")) return lower.find_first_not_of('*') == std::string::npos;
  // A complex number with such a part, but not a complete line that starts with one.
  if (!lower.ends_with(')') && lower.find_first_of(",;|\t") != std::string::npos) return false;
  std::string_view token = lower;
  token.remove_prefix(std::min(token.size(), token.find_first_not_of("(+-")));
  token = trim(token.substr(0, token.find_first_of("+-(),;\t")));
  return std::find(markers.begin(), markers.end(), token) != markers.end();
}

}  // namespace kerrball::check
