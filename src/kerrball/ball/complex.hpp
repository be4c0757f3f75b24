// A complex ball: a rectangle of two real balls, with the precision rules of real.hpp.
#pragma once

#include <complex>

#include "kerrball/ball/real.hpp"

namespace kerrball {

class Complex {
 public:
  Complex() { acb_init(value_); }
  Complex(std::integral auto n, Precision precision) : precision_(precision) {
    acb_init(value_);
    static_assert(sizeof n <= sizeof(long));
    if constexpr (LongRepresentable<decltype(n)>) {
      acb_set_si(value_, n);
    } else {
      acb_set_ui(value_, n);
    }
  }
  Complex(const Real& re);
  Complex(const Real& re, const Real& im);
  Complex(const Complex& other) : Complex(0, other.precision_) { acb_set(value_, other.value_); }
  Complex(Complex&& other) noexcept : Complex(0, other.precision_) {
    acb_swap(value_, other.value_);
  }
  Complex& operator=(Complex other) noexcept {
    acb_swap(value_, other.value_);
    precision_ = other.precision_;
    return *this;
  }
  ~Complex() { acb_clear(value_); }

  /// Converts the binary values exactly.
  static Complex from_double(std::complex<double> z, Precision precision);
  static Complex from_raw(acb_srcptr z, Precision precision);
  static Complex i(Precision precision) { return {Real(0, precision), Real(1, precision)}; }

  Precision precision() const { return precision_; }
  /// The same ball, rounded outward to another precision.
  Complex at(Precision precision) const;
  Real real() const { return Real::from_raw(acb_realref(value_), precision_); }
  Real imag() const { return Real::from_raw(acb_imagref(value_), precision_); }
  Complex midpoint() const;
  /// An upper bound of the distance from the midpoint to the rectangle's corners.
  Real radius() const;
  /// Adds an upper bound of |error| to the radii of both parts.
  Complex inflated(const Real& error) const;
  std::complex<double> approx() const;

  bool is_finite() const { return acb_is_finite(value_) != 0; }
  bool contains_zero() const { return acb_contains_zero(value_) != 0; }
  bool contains(const Complex& z) const { return acb_contains(value_, z.value_) != 0; }
  bool overlaps(const Complex& z) const { return acb_overlaps(value_, z.value_) != 0; }

  acb_ptr raw() { return value_; }
  acb_srcptr raw() const { return value_; }

 private:
  acb_t value_;
  Precision precision_ = 2;
};

Complex operator-(const Complex& z);
Complex operator+(const Complex& z, const Complex& w);
Complex operator-(const Complex& z, const Complex& w);
Complex operator*(const Complex& z, const Complex& w);
Complex operator/(const Complex& z, const Complex& w);
Complex operator*(const Complex& z, const Real& x);
Complex operator*(const Real& x, const Complex& z);
Complex operator/(const Complex& z, const Real& x);

Complex operator+(const Complex& z, std::integral auto n) { return z + Complex(n, 2); }
Complex operator-(const Complex& z, std::integral auto n) { return z - Complex(n, 2); }
Complex operator*(const Complex& z, std::integral auto n) { return z * Real(n, 2); }
Complex operator/(const Complex& z, std::integral auto n) { return z / Real(n, 2); }
Complex operator+(std::integral auto n, const Complex& z) { return Complex(n, 2) + z; }
Complex operator-(std::integral auto n, const Complex& z) { return Complex(n, 2) - z; }
Complex operator*(std::integral auto n, const Complex& z) { return z * Real(n, 2); }
Complex operator/(std::integral auto n, const Complex& z) { return Complex(n, 2) / z; }

Complex& operator+=(Complex& z, const auto& w) { return z = z + w; }
Complex& operator-=(Complex& z, const auto& w) { return z = z - w; }
Complex& operator*=(Complex& z, const auto& w) { return z = z * w; }
Complex& operator/=(Complex& z, const auto& w) { return z = z / w; }

Real abs(const Complex& z);
Real arg(const Complex& z);
Complex conj(const Complex& z);
Complex times_i(const Complex& z);
Complex sqr(const Complex& z);
/// Principal branches. If z intersects the branch cut, the result encloses the values on both
/// sides.
Complex sqrt(const Complex& z);
Complex log(const Complex& z);
Complex exp(const Complex& z);
Complex pow(const Complex& z, long exponent);
/// The principal value of z^w.
Complex pow(const Complex& z, const Complex& w);
/// z 2^exponent, exactly.
Complex ldexp(const Complex& z, long exponent);

}  // namespace kerrball
