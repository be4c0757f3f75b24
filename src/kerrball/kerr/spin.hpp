// The black-hole spin a/M as an exact rational number.
#pragma once

#include "kerrball/ball/complex.hpp"

namespace kerrball {

class Spin {
 public:
  Spin() = default;
  /// Throws BadInput unless |a| <= 1.
  explicit Spin(Rational a);
  static Spin parse(std::string_view text) { return Spin(Rational::parse(text)); }

  const Rational& exact() const { return a_; }
  Real ball(Precision precision) const { return {a_, precision}; }
  /// kappa = a / (1 + sqrt(1 - a^2)), the spin in units of the horizon radius.
  Real kappa(Precision precision) const;

  int sign() const { return a_.sign(); }
  bool is_extremal() const { return abs(a_) == 1; }
  std::string to_string() const { return a_.to_string(); }

  Spin operator-() const { return Spin(-a_); }
  bool operator==(const Spin&) const = default;
  std::strong_ordering operator<=>(const Spin& other) const { return a_ <=> other.a_; }

 private:
  Rational a_;
};

/// The paper's eigenvalue is s = -i r_h omega, and M = r_h (1 + kappa^2) / 2.
Complex omega_from_eigenvalue(const Complex& s, const Spin& a);
Complex eigenvalue_from_omega(const Complex& omega, const Spin& a);

}  // namespace kerrball
