// Exact rational numbers, the type of all numerical input.
#pragma once

#include <compare>
#include <string>
#include <string_view>

#include "kerrball/ball/flint.hpp"

namespace kerrball {

class Rational {
 public:
  static constexpr long max_text_length = 100000;
  static constexpr long max_exponent = 100000;

  Rational() { fmpq_init(value_); }
  Rational(long numerator, long denominator = 1);
  Rational(int numerator, long denominator = 1) : Rational(long{numerator}, denominator) {}
  Rational(double) = delete;  // 0.7 is not 7/10
  Rational(const Rational& other) : Rational() { fmpq_set(value_, other.value_); }
  Rational(Rational&& other) noexcept : Rational() { fmpq_swap(value_, other.value_); }
  Rational& operator=(Rational other) noexcept {
    fmpq_swap(value_, other.value_);
    return *this;
  }
  ~Rational() { fmpq_clear(value_); }

  /// Parses "-0.7", ".5", "1e-3" or "99/100", without whitespace. Throws BadInput otherwise.
  static Rational parse(std::string_view text);
  static Rational power_of_ten(long exponent);

  /// A decimal if it terminates, otherwise a fraction. parse() inverts it, up to max_text_length.
  std::string to_string() const;
  /// Rounds to `decimals` >= 0 decimals, and keeps trailing zeros.
  std::string to_fixed(long decimals) const;
  double approx() const;

  int sign() const { return fmpq_sgn(value_); }
  bool is_integer() const { return fmpz_is_one(fmpq_denref(value_)) != 0; }

  fmpq* raw() { return value_; }
  const fmpq* raw() const { return value_; }

 private:
  fmpq_t value_;
};

Rational operator-(const Rational& x);
Rational operator+(const Rational& x, const Rational& y);
Rational operator-(const Rational& x, const Rational& y);
Rational operator*(const Rational& x, const Rational& y);
/// Throws std::domain_error if y is 0.
Rational operator/(const Rational& x, const Rational& y);
bool operator==(const Rational& x, const Rational& y);
std::strong_ordering operator<=>(const Rational& x, const Rational& y);
Rational abs(const Rational& x);
Rational floor(const Rational& x);
/// The e with 10^e <= x < 10^(e+1), for x > 0.
long decimal_exponent(const Rational& x);

}  // namespace kerrball
