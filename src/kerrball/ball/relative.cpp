#include "kerrball/ball/relative.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "kerrball/ball/bounds.hpp"
#include "kerrball/ball/decimal.hpp"

namespace kerrball {
namespace {

/// The e with 10^e <= |z| throughout the ball; 0 if the ball may contain 0.
long compute_leading_exponent(const Complex& z) {
  const Real size = abs(z.at(error_precision)).lower();
  return z.is_finite() && is_certainly_positive(size) ? decimal_exponent(size.exact_midpoint()) : 0;
}

template <class Ball>
std::string format_scientific(const Ball& z, long digits, const char* pattern) {
  const long exponent = compute_leading_exponent(z);
  if (exponent >= -3 && exponent <= std::min(digits, 5L))
    return proved_digits(z, digits - exponent);
  const Real unit(Rational::power_of_ten(exponent), digits_to_bits(digits) + 64);
  return fmt::format(fmt::runtime(pattern), proved_digits(z / unit, digits), exponent);
}

}  // namespace

bool has_relative_digits(const Complex& z, long digits) {
  return z.is_finite() && is_certainly_at_most(z.radius().at(error_precision) *
                                                   pow(Real(10, error_precision), digits + 2),
                                               abs(z.at(error_precision)));
}

long count_relative_digits(const Complex& z, long digits) {
  return digits + std::max(0L, -compute_leading_exponent(z));
}

std::string format_proved_relative_digits(const Real& x, long digits) {
  return format_scientific(x, digits, "{}e{}");
}

std::string format_proved_relative_digits(const Complex& z, long digits) {
  return format_scientific(z, digits, "({})e{}");
}

}  // namespace kerrball
