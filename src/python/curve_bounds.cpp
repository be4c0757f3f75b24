#include "python/curve_bounds.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "kerrball/ball/bounds.hpp"
#include "kerrball/curves/decimal_series.hpp"
#include "kerrball/curves/rounded.hpp"

namespace kerrball::python {
namespace {

/// Half the spacing of doubles below 1.
constexpr double spin_rounding_error = 0x1p-54;
/// From a bound on each part to one on the modulus. Its excess over sqrt(2) covers the rounding of
/// the bound itself, in which all terms are positive.
constexpr double modulus_factor = 1.4143;

/// Bounds each part of the series' derivative of order 1 or 2 on [-1, 1], by Markov's inequality:
/// |T_k'| <= k^2 and |T_k''| <= k^2 (k^2 - 1) / 3.
Rational bound_derivative(const CurveSeries& series, int order) {
  Rational sum;
  long k = 0;
  for (const auto& [re, im] : series.coefficients) {
    sum = sum + std::max(abs(re), abs(im)) * (order == 1 ? k * k : k * k * (k * k - 1) / 3);
    ++k;
  }
  return sum;
}

}  // namespace

void include_spin_rounding(const Curve& curve, const SeriesSelector& series,
                           std::span<const double> spins, std::span<double> bounds) {
  for (const CurvePiece& piece : curve.pieces()) {
    const double from = piece.from.approx(), to = piece.to.approx();
    const auto is_on_piece = [&](double a) { return from <= a && a <= to; };
    if (std::ranges::none_of(spins, is_on_piece)) continue;
    const Rational derivative = 2 * bound_derivative(series(piece), 1) / (piece.to - piece.from);
    const double change =
        2 * series(piece).radius.approx() + derivative.approx() * spin_rounding_error;
    for (std::size_t k = 0; k < spins.size(); ++k) bounds[k] += is_on_piece(spins[k]) ? change : 0;
  }
  for (double& bound : bounds) bound *= modulus_factor;
}

double compute_max_error_bound(const Curve& curve, const SeriesSelector& series) {
  double max_bound = 0;
  for (const auto& piece : curves::RoundedTable::from_pieces(curve.pieces(), series).pieces)
    max_bound = std::max(max_bound, piece.bound);
  // The sum over pieces is largest at a breakpoint.
  std::vector<double> breakpoints{curve.from().approx()};
  for (const CurvePiece& piece : curve.pieces()) breakpoints.push_back(piece.to.approx());
  std::vector<double> bounds(breakpoints.size(), max_bound);
  include_spin_rounding(curve, series, breakpoints, bounds);
  return std::ranges::max(bounds);
}

bool may_have_digits(const Curve& curve, long digits) {
  for (const CurvePiece& piece : curve.pieces()) {
    for (const CurveSeries* series : {&piece.omega, &piece.separation}) {
      Rational max_value;
      for (const auto& [re, im] : series->coefficients) max_value = max_value + abs(re) + abs(im);
      if (series->radius * Rational::power_of_ten(digits) > std::max(Rational(1), max_value))
        return false;
    }
  }
  return true;
}

// Between two nodes at distance h, a polynomial is within h^2 max|f''| / 8 of its chord, and so of
// the convex hull of its values at the nodes.
Complex enclose_range(const std::vector<CurveInterval>& intervals, const SeriesSelector& series) {
  constexpr long step_count = 16;
  std::optional<Complex> hull;
  for (const auto& [curve, from, to] : intervals) {
    // Rejects an interval that the curve does not cover.
    for (const Rational& a : {from, to}) curve.at(Spin(a));
    for (const CurvePiece& piece : curve.pieces()) {
      const Rational low = std::max(from, piece.from), high = std::min(to, piece.to);
      if (low > high) continue;
      const Rational width = piece.to - piece.from;
      const Rational start = (2 * low - piece.from - piece.to) / width;
      const Rational step = 2 * (high - low) / width / step_count;
      const Real error(bound_derivative(series(piece), 2) * step * step / 8, error_precision);
      for (long k = 0; k <= (low == high ? 0 : step_count); ++k) {
        const Complex value =
            curves::enclose_series(series(piece), start + step * k).inflated(error);
        if (!hull) hull = value;
        acb_union(hull->raw(), hull->raw(), value.raw(), hull->precision());
      }
    }
  }
  return hull.value();  // NOLINT(bugprone-unchecked-optional-access): throws if there is none
}

}  // namespace kerrball::python
