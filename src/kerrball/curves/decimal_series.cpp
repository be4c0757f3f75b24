#include "kerrball/curves/decimal_series.hpp"

#include <algorithm>
#include <utility>

#include "kerrball/ball/bounds.hpp"
#include "kerrball/ball/decimal.hpp"

namespace kerrball::curves {
namespace {

Complex to_coefficient_ball(const std::array<Rational, 2>& z, Precision precision) {
  return {Real(z[0], precision), Real(z[1], precision)};
}

Precision get_series_precision(const CurveSeries& series) {
  return 64 + std::max(0L, -decimal_exponent(series.radius)) * 10 / 3;
}

/// The row T_0(t), ..., T_(count-1)(t). The identity T_(j+k) = 2 T_j T_k - T_(k-j), with k - j = 0
/// or 1, amplifies the radii only polynomially, unlike the three-term recurrence.
Matrix evaluate_chebyshev_basis(const Real& t, long count) {
  Matrix basis(1, std::max(count, 2L), t.precision());
  const auto get_entry = [&](long k) { return acb_realref(basis.entry(0, k)); };
  arb_one(get_entry(0));
  arb_set(get_entry(1), t.raw());
  for (long k = 2; k < count; ++k) {
    arb_mul(get_entry(k), get_entry(k / 2), get_entry(k - k / 2), t.precision());
    arb_mul_2exp_si(get_entry(k), get_entry(k), 1);
    arb_sub(get_entry(k), get_entry(k), get_entry(k % 2), t.precision());
  }
  return basis;
}

}  // namespace

// As |T_k| <= 1, each change of a coefficient adds its modulus to the radius.
std::optional<CurveSeries> round_to_decimal_series(const ChebyshevPolynomial& polynomial,
                                                   const Real& radius, long digits) {
  const std::vector<Complex>& c = polynomial.coefficients();
  const Real abs_lower_bound = abs(c[0]) - polynomial.bound(1) - radius;
  const long integer_digits = is_certainly_less(Real(10, 64), abs_lower_bound)
                                  ? decimal_exponent(abs_lower_bound.lower().exact_midpoint())
                                  : 0;
  // The margin allows for rounding the radius up, and for rounding the value when it is printed.
  const Real max_error(Rational::power_of_ten(integer_digits - digits) * Rational(4, 5),
                       error_precision);
  // Rounding all the terms then costs less than 0.3 of the tolerance.
  const long guard = 2 + decimal_exponent(Rational(std::max(polynomial.degree(), 3L), 3));
  const long decimals = std::max(0L, digits - integer_digits + guard);

  CurveSeries series;
  Real error = radius;
  for (long k = 0; k <= polynomial.degree(); ++k) {
    const auto round_coefficient = [&](const Real& x) {
      return Rational::parse(x.exact_midpoint().to_fixed(decimals));
    };
    series.coefficients.push_back({round_coefficient(c[k].real()), round_coefficient(c[k].imag())});
    error +=
        upper_abs(c[k] - to_coefficient_ball(series.coefficients.back(), c[k].precision() + 64));
    if (is_certainly_less(error + polynomial.bound(k + 1), max_error)) break;
  }
  error += polynomial.bound(std::ssize(series.coefficients));
  if (!is_certainly_less(error, max_error)) return std::nullopt;
  series.radius = Rational::parse(format_upper_bound(error));
  return series;
}

ChebyshevPolynomial to_polynomial(const CurveSeries& series) {
  const Precision precision = get_series_precision(series);
  std::vector<Complex> balls;
  balls.reserve(series.coefficients.size());
  for (const auto& c : series.coefficients) balls.push_back(to_coefficient_ball(c, precision));
  return ChebyshevPolynomial(std::move(balls));
}

Complex enclose_series(const CurveSeries& series, const Rational& t) {
  return to_polynomial(series)(Real(t, get_series_precision(series)))
      .inflated(Real(series.radius, error_precision));
}

PieceEvaluator::BallSeries::BallSeries(const CurveSeries& series)
    : coefficients(1, std::ssize(series.coefficients), get_series_precision(series)),
      radius(series.radius, error_precision) {
  for (long k = 0; k < coefficients.columns(); ++k)
    coefficients.set(0, k, to_coefficient_ball(series.coefficients[k], coefficients.precision()));
}

Complex PieceEvaluator::BallSeries::enclose_sum(const Matrix& basis) const {
  Complex sum(0, coefficients.precision());
  acb_dot(sum.raw(), nullptr, 0, coefficients.entry(0, 0), 1, basis.entry(0, 0), 1,
          coefficients.columns(), coefficients.precision());
  return sum.inflated(radius);
}

PieceEvaluator::PieceEvaluator(const CurvePiece& piece)
    : centre_((piece.from + piece.to) / 2),
      half_width_((piece.to - piece.from) / 2),
      omega_(piece.omega),
      separation_(piece.separation),
      mixing_(piece.mixing.begin(), piece.mixing.end()),
      mixing_tail_(upper_abs(Real(piece.mixing_tail, error_precision))) {
  const auto include = [&](const BallSeries& series) {
    term_count_ = std::max(term_count_, series.coefficients.columns());
    precision_ = std::max(precision_, series.coefficients.precision());
  };
  include(omega_);
  include(separation_);
  if (!piece.derivative.coefficients.empty()) include(derivative_.emplace(piece.derivative));
  if (!piece.excitation.coefficients.empty()) include(excitation_.emplace(piece.excitation));
  std::ranges::for_each(mixing_, include);
}

Matrix PieceEvaluator::evaluate_basis(const Rational& a) const {
  return evaluate_chebyshev_basis(Real((a - centre_) / half_width_, precision_), term_count_);
}

CurveBalls PieceEvaluator::evaluate(const Rational& a) const {
  const Matrix basis = evaluate_basis(a);
  return {omega_.enclose_sum(basis), separation_.enclose_sum(basis)};
}

CurveQuantityBalls PieceEvaluator::evaluate_quantities(const Rational& a) const {
  const Matrix basis = evaluate_basis(a);
  CurveQuantityBalls balls;
  if (derivative_) balls.derivative = derivative_->enclose_sum(basis);
  if (excitation_) balls.excitation = excitation_->enclose_sum(basis);
  for (const BallSeries& series : mixing_) balls.mixing.push_back(series.enclose_sum(basis));
  balls.mixing_tail = mixing_tail_;
  return balls;
}

}  // namespace kerrball::curves
