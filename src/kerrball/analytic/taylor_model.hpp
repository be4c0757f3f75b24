// A function on the disc |t| <= 1, represented by a polynomial and a remainder bound.
#pragma once

#include <vector>

#include "kerrball/ball/magnitude.hpp"

namespace kerrball {

/// At every |t| <= 1 the function is within `error` of the polynomial, for some choice of the
/// coefficients in their balls. An operation works at the larger of its operands' precisions.
class TaylorModel {
 public:
  /// The function 0.
  TaylorModel() { acb_poly_init(polynomial_); }
  explicit TaylorModel(const std::vector<Complex>& coefficients, Magnitude error = {});
  TaylorModel(const TaylorModel& other);
  TaylorModel(TaylorModel&& other) noexcept : TaylorModel() { swap(other); }
  TaylorModel& operator=(TaylorModel other) noexcept {
    swap(other);
    return *this;
  }
  ~TaylorModel() { acb_poly_clear(polynomial_); }

  Precision precision() const { return precision_; }
  /// Encloses the function if |t| <= 1. For |t| > 1 the result is not an enclosure.
  Complex operator()(const Complex& t) const;
  /// An upper bound of the function's modulus on the disc.
  Magnitude bound() const;

  friend TaylorModel operator+(const TaylorModel& f, const TaylorModel& g);
  friend TaylorModel operator-(const TaylorModel& f, const TaylorModel& g);
  friend TaylorModel operator*(const TaylorModel& f, const Real& x);
  /// f g, with the powers from t^terms on moved into the error.
  friend TaylorModel product(const TaylorModel& f, const TaylorModel& g, long terms);

  /// The exact polynomial of the first `terms` midpoints, rounded to `precision`.
  TaylorModel approx_polynomial(long terms, Precision precision) const;
  /// An exact polynomial near the first terms of f/g.
  friend TaylorModel approx_quotient(const TaylorModel& f, const TaylorModel& g, long terms);

 private:
  TaylorModel(Precision precision, Magnitude error);
  void swap(TaylorModel& other) noexcept;
  /// Element k bounds the sum of the coefficients' moduli from t^k on. The last is 0.
  std::vector<Magnitude> compute_tail_sums() const;

  acb_poly_t polynomial_;
  Magnitude error_;
  Precision precision_ = 2;
};

}  // namespace kerrball
