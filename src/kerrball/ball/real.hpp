// A real ball that stores its precision. An operation uses the maximum of its operands' precisions.
// Integers are converted exactly; doubles are accepted only by from_double().
#pragma once

#include <concepts>
#include <limits>
#include <utility>

#include "kerrball/ball/rational.hpp"

namespace kerrball {

/// Working precision in bits.
using Precision = long;

/// The integer types whose values are all representable as long.
template <class T>
concept LongRepresentable =
    std::integral<T> && std::numeric_limits<T>::digits <= std::numeric_limits<long>::digits;

class Real {
 public:
  Real() { arb_init(value_); }
  Real(std::integral auto n, Precision precision) : precision_(precision) {
    arb_init(value_);
    static_assert(sizeof n <= sizeof(long));
    if constexpr (LongRepresentable<decltype(n)>) {
      arb_set_si(value_, n);
    } else {
      arb_set_ui(value_, n);
    }
  }
  Real(const Rational& x, Precision precision);
  Real(const Real& other) : Real(0, other.precision_) { arb_set(value_, other.value_); }
  Real(Real&& other) noexcept : Real(0, other.precision_) { arb_swap(value_, other.value_); }
  Real& operator=(Real other) noexcept {
    arb_swap(value_, other.value_);
    precision_ = other.precision_;
    return *this;
  }
  ~Real() { arb_clear(value_); }

  /// Converts the binary value exactly.
  static Real from_double(double x, Precision precision);
  static Real from_raw(arb_srcptr x, Precision precision);
  static Real pi(Precision precision);

  Precision precision() const { return precision_; }
  /// The same ball, rounded outward to another precision.
  Real at(Precision precision) const;
  /// These four return exact balls; lower() and upper() round outward.
  Real midpoint() const;
  Real radius() const;
  Real lower() const;
  Real upper() const;
  /// The midpoint as a fraction. The ball must be finite.
  Rational exact_midpoint() const;
  /// Adds an upper bound of |error| to the radius.
  Real inflated(const Real& error) const;
  double approx() const { return arf_get_d(arb_midref(value_), ARF_RND_NEAR); }

  bool is_finite() const { return arb_is_finite(value_) != 0; }
  bool contains_zero() const { return arb_contains_zero(value_) != 0; }
  bool contains(const Real& x) const { return arb_contains(value_, x.value_) != 0; }
  bool overlaps(const Real& x) const { return arb_overlaps(value_, x.value_) != 0; }

  arb_ptr raw() { return value_; }
  arb_srcptr raw() const { return value_; }

 private:
  arb_t value_;
  Precision precision_ = 2;
};

Real operator-(const Real& x);
Real operator+(const Real& x, const Real& y);
Real operator-(const Real& x, const Real& y);
Real operator*(const Real& x, const Real& y);
Real operator/(const Real& x, const Real& y);

Real operator+(const Real& x, std::integral auto n) { return x + Real(n, 2); }
Real operator-(const Real& x, std::integral auto n) { return x - Real(n, 2); }
Real operator*(const Real& x, std::integral auto n) { return x * Real(n, 2); }
Real operator/(const Real& x, std::integral auto n) { return x / Real(n, 2); }
Real operator+(std::integral auto n, const Real& x) { return Real(n, 2) + x; }
Real operator-(std::integral auto n, const Real& x) { return Real(n, 2) - x; }
Real operator*(std::integral auto n, const Real& x) { return Real(n, 2) * x; }
Real operator/(std::integral auto n, const Real& x) { return Real(n, 2) / x; }

Real& operator+=(Real& x, const auto& y) { return x = x + y; }
Real& operator-=(Real& x, const auto& y) { return x = x - y; }
Real& operator*=(Real& x, const auto& y) { return x = x * y; }
Real& operator/=(Real& x, const auto& y) { return x = x / y; }

Real abs(const Real& x);
Real sqr(const Real& x);
Real sqrt(const Real& x);
Real exp(const Real& x);
Real log(const Real& x);
Real pow(const Real& x, long exponent);
/// x 2^exponent, exactly.
Real ldexp(const Real& x, long exponent);
Real min(const Real& x, const Real& y);
Real max(const Real& x, const Real& y);

/// True only if the relation is true for all points of the balls. There is no operator<, because
/// false does not imply the opposite relation.
inline bool is_certainly_less(const Real& x, const Real& y) {
  return arb_lt(x.raw(), y.raw()) != 0;
}
inline bool is_certainly_at_most(const Real& x, const Real& y) {
  return arb_le(x.raw(), y.raw()) != 0;
}
inline bool is_certainly_positive(const Real& x) { return arb_is_positive(x.raw()) != 0; }
inline bool is_certainly_negative(const Real& x) { return arb_is_negative(x.raw()) != 0; }

}  // namespace kerrball
