#include "kerrball/analytic/taylor_model.hpp"

#include <algorithm>
#include <utility>

namespace kerrball {

TaylorModel::TaylorModel(Precision precision, Magnitude error)
    : error_(std::move(error)), precision_(precision) {
  acb_poly_init(polynomial_);
}

TaylorModel::TaylorModel(const std::vector<Complex>& coefficients, Magnitude error)
    : TaylorModel(2, std::move(error)) {
  for (long k = 0; k < std::ssize(coefficients); ++k) {
    acb_poly_set_coeff_acb(polynomial_, k, coefficients[k].raw());
    precision_ = std::max(precision_, coefficients[k].precision());
  }
}

TaylorModel::TaylorModel(const TaylorModel& other) : TaylorModel(other.precision_, other.error_) {
  acb_poly_set(polynomial_, other.polynomial_);
}

void TaylorModel::swap(TaylorModel& other) noexcept {
  acb_poly_swap(polynomial_, other.polynomial_);
  std::swap(error_, other.error_);
  std::swap(precision_, other.precision_);
}

Complex TaylorModel::operator()(const Complex& t) const {
  Complex value(0, precision_);
  acb_poly_evaluate(value.raw(), polynomial_, t.raw(), precision_);
  return value.inflated(error_.to_real());
}

std::vector<Magnitude> TaylorModel::compute_tail_sums() const {
  std::vector<Magnitude> sums(polynomial_->length + 1);
  for (long k = polynomial_->length - 1; k >= 0; --k) {
    acb_get_mag(sums[k].raw(), polynomial_->coeffs + k);
    sums[k] += sums[k + 1];
  }
  return sums;
}

Magnitude TaylorModel::bound() const { return compute_tail_sums().front() + error_; }

TaylorModel operator+(const TaylorModel& f, const TaylorModel& g) {
  TaylorModel sum(std::max(f.precision_, g.precision_), f.error_ + g.error_);
  acb_poly_add(sum.polynomial_, f.polynomial_, g.polynomial_, sum.precision_);
  return sum;
}

TaylorModel operator-(const TaylorModel& f, const TaylorModel& g) {
  TaylorModel difference(std::max(f.precision_, g.precision_), f.error_ + g.error_);
  acb_poly_sub(difference.polynomial_, f.polynomial_, g.polynomial_, difference.precision_);
  return difference;
}

TaylorModel operator*(const TaylorModel& f, const Real& x) {
  TaylorModel scaled(std::max(f.precision_, x.precision()), f.error_ * Magnitude(x));
  acb_poly_scalar_mul(scaled.polynomial_, f.polynomial_, Complex(x).raw(), scaled.precision_);
  return scaled;
}

TaylorModel product(const TaylorModel& f, const TaylorModel& g, long terms) {
  const std::vector<Magnitude> g_tail_sums = g.compute_tail_sums();
  // f's error times g, and each term f_k t^k times g's error and g's terms from t^(terms - k) on.
  TaylorModel result(std::max(f.precision_, g.precision_),
                     f.error_ * (g_tail_sums.front() + g.error_));
  Magnitude size;
  for (long k = 0; k < f.polynomial_->length; ++k) {
    acb_get_mag(size.raw(), f.polynomial_->coeffs + k);
    result.error_ +=
        size * (g.error_ + g_tail_sums[std::clamp<long>(terms - k, 0, g.polynomial_->length)]);
  }
  acb_poly_mullow(result.polynomial_, f.polynomial_, g.polynomial_, terms, result.precision_);
  return result;
}

TaylorModel TaylorModel::approx_polynomial(long terms, Precision precision) const {
  std::vector<Complex> midpoints = {Complex(0, precision)};
  midpoints.resize(std::max(1L, std::min<long>(terms, polynomial_->length)));
  for (long k = 0; k < std::min<long>(terms, polynomial_->length); ++k) {
    midpoints[k] = Complex::from_raw(polynomial_->coeffs + k, precision).at(precision).midpoint();
  }
  return TaylorModel(midpoints);
}

TaylorModel approx_quotient(const TaylorModel& f, const TaylorModel& g, long terms) {
  const Precision precision = std::max(f.precision_, g.precision_);
  TaylorModel quotient(precision, {});
  acb_poly_div_series(quotient.polynomial_, f.approx_polynomial(terms, precision).polynomial_,
                      g.approx_polynomial(terms, precision).polynomial_, terms, precision);
  return quotient.approx_polynomial(terms, precision);
}

}  // namespace kerrball
