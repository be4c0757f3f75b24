// Conversion between a proved polynomial and the decimal series that is printed.
#pragma once

#include <optional>
#include <vector>

#include "kerrball/analytic/chebyshev_polynomial.hpp"
#include "kerrball/ball/matrix.hpp"
#include "kerrball/curves/curve.hpp"

namespace kerrball::curves {

/// Any function within `radius` of the polynomial on [-1, 1] is within the result's radius of the
/// result. Returns nullopt unless that radius is at most 10^-digits max(1, |value|), which is
/// guaranteed for radius < 10^-digits / 2.
std::optional<CurveSeries> round_to_decimal_series(const ChebyshevPolynomial& polynomial,
                                                   const Real& radius, long digits);

/// Encloses the coefficients, with radii far below that of the series.
ChebyshevPolynomial to_polynomial(const CurveSeries& series);

/// Encloses the series at |t| <= 1, inflated by its radius.
Complex enclose_series(const CurveSeries& series, const Rational& t);

/// Evaluates all series of a piece at many spins, from cached coefficient balls.
class PieceEvaluator {
 public:
  explicit PieceEvaluator(const CurvePiece& piece);

  /// As enclose_series(), at a spin of the piece.
  CurveBalls evaluate(const Rational& a) const;
  CurveQuantityBalls evaluate_quantities(const Rational& a) const;

 private:
  struct BallSeries {
    explicit BallSeries(const CurveSeries& series);
    Complex enclose_sum(const Matrix& basis) const;

    Matrix coefficients;
    Real radius;
  };

  Matrix evaluate_basis(const Rational& a) const;

  Rational centre_, half_width_;
  BallSeries omega_, separation_;
  std::optional<BallSeries> derivative_, excitation_;
  std::vector<BallSeries> mixing_;
  Real mixing_tail_;
  /// The maxima over all series.
  long term_count_ = 0;
  Precision precision_ = 0;
};

}  // namespace kerrball::curves
