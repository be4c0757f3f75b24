#include "kerrball/curves/rounded.hpp"

#include <algorithm>
#include <cmath>

#include "kerrball/ball/double_disc.hpp"
#include "kerrball/curves/decimal_series.hpp"

namespace kerrball::curves {
namespace {

constexpr Precision table_precision = 256;

Rational to_exact_rational(double x) {
  return Real::from_double(x, error_precision).exact_midpoint();
}
double to_nearest_double(const Rational& x) { return Real(x, table_precision).approx(); }

double round_up_to_double(const Rational& x) {
  const double nearest = to_nearest_double(x);
  return to_exact_rational(nearest) < x ? std::nextafter(nearest, INFINITY) : nearest;
}

/// The coefficients in x of a polynomial in t = factor x + shift.
std::vector<Complex> substitute_affine(std::vector<Complex> c, const Real& factor,
                                       const Real& shift) {
  const long degree = std::ssize(c) - 1;
  for (long i = 0; i < degree; ++i) {
    for (long k = degree - 1; k >= i; --k) c[k] += shift * c[k + 1];
  }
  for (long k = 1; k <= degree; ++k) c[k] *= pow(factor, k);
  return c;
}

/// `endpoint_error` is the distance from the piece to a double that represents an endpoint.
RoundedPiece round_piece(const CurvePiece& piece, const CurveSeries& series,
                         const Rational& endpoint_error) {
  const ChebyshevPolynomial polynomial = to_polynomial(series);
  long degree = polynomial.degree();
  while (degree > 0 && is_certainly_less(polynomial.bound(degree), power_of_two(-60))) --degree;
  Real bound = Real(series.radius, error_precision) + polynomial.bound(degree + 1);

  RoundedPiece rounded;
  const Rational middle = (piece.from + piece.to) / 2, half_width = (piece.to - piece.from) / 2;
  rounded.centre = to_nearest_double(middle);
  rounded.scale = std::ldexp(1.0, -std::ilogb(std::max(half_width.approx(), 0x1p-1000)) - 1);
  const Rational offset = to_exact_rational(rounded.centre) - middle,
                 scale = to_exact_rational(rounded.scale);
  const std::vector<Complex> c = substitute_affine(polynomial.truncated(degree).to_monomials(),
                                                   Real(1 / (scale * half_width), table_precision),
                                                   Real(offset / half_width, table_precision));

  // The term of x^k passes through at most 2.5 k + 3 roundings.
  const Real max_x((half_width + abs(offset) + endpoint_error) * scale, error_precision);
  const Real x_error(endpoint_error * scale, error_precision);
  rounded.terms.resize(degree / 2 + 1);
  for (long k = 0; k <= degree; ++k) {
    const std::complex<double> nearest = c[k].approx();
    std::array<double, 4>& term = rounded.terms[degree / 2 - k / 2];
    term[2 * (k % 2)] = nearest.real();
    term[2 * (k % 2) + 1] = nearest.imag();
    const Complex rounded_coefficient = Complex::from_double(nearest, table_precision);
    bound += (upper_abs(c[k] - rounded_coefficient) +
              ldexp(upper_abs(rounded_coefficient) * (24 * k + 25), -56)) *
             pow(max_x, k);
    if (k > 0) bound += k * upper_abs(c[k]) * pow(max_x, k - 1) * x_error;
  }
  const DoubleDisc total(bound);
  // For a narrower piece, an underflow error could be amplified.
  const bool is_in_range = degree == 0 || half_width.approx() > 0x1p-1000;
  rounded.bound = total.is_finite() && is_in_range ? total.abs_upper() : INFINITY;
  return rounded;
}

/// The spins of a block are grouped by piece, so that the loops over terms are predictable.
constexpr std::size_t spins_per_block = 1024;

}  // namespace

double evaluate_columns(std::span<const RoundedTable> tables, int first_column,
                        std::span<const int> columns, std::span<const double> spins,
                        std::span<std::complex<double>> values, std::span<double> bounds) {
  static const RoundedPiece zero;
  double max_bound = 0;
  const auto evaluate_piece = [&](std::size_t index, std::span<const std::size_t> rows) {
    for (std::size_t k = 0; k < columns.size(); ++k) {
      const RoundedPiece& piece =
          columns[k] < first_column ? zero : tables[columns[k] - first_column].pieces[index];
      max_bound = std::max(max_bound, piece.bound);
      for (const std::size_t row : rows) values[row * columns.size() + k] = piece(spins[row]).value;
      if (bounds.empty()) continue;
      for (const std::size_t row : rows) bounds[row * columns.size() + k] = piece.bound;
    }
  };
  if (spins.size() <= tables[0].pieces.size()) {
    for (std::size_t row = 0; row < spins.size(); ++row)
      evaluate_piece(tables[0].find_piece(spins[row]), {&row, 1});
    return max_bound;
  }
  std::vector<std::vector<std::size_t>> rows_by_piece(tables[0].pieces.size());
  for (std::size_t start = 0; start < spins.size(); start += spins_per_block) {
    for (std::size_t row = start; row < std::min(start + spins_per_block, spins.size()); ++row)
      rows_by_piece[tables[0].find_piece(spins[row])].push_back(row);
    for (std::size_t index = 0; index < rows_by_piece.size(); ++index) {
      if (!rows_by_piece[index].empty()) evaluate_piece(index, rows_by_piece[index]);
      rows_by_piece[index].clear();
    }
  }
  return max_bound;
}

RoundedTable RoundedTable::from_pieces(const std::vector<CurvePiece>& pieces,
                                       const SeriesSelector& series) {
  RoundedTable table;
  if (pieces.empty()) return table;
  table.min_spin = to_nearest_double(pieces.front().from);
  table.max_spin = to_nearest_double(pieces.back().to);
  for (const CurvePiece& piece : pieces) {
    Rational endpoint_error;
    if (&piece == &pieces.front()) {
      endpoint_error = std::max(endpoint_error, piece.from - to_exact_rational(table.min_spin));
    } else {
      table.breakpoints.push_back(round_up_to_double(piece.from));
    }
    if (&piece == &pieces.back())
      endpoint_error = std::max(endpoint_error, to_exact_rational(table.max_spin) - piece.to);
    table.pieces.push_back(round_piece(piece, series(piece), endpoint_error));
  }
  return table;
}

}  // namespace kerrball::curves
