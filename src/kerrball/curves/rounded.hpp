// A series of a curve in doubles, with a bound that covers their rounding. See
// docs/proofs/curves.md.
#pragma once

#include <array>
#include <complex>
#include <span>
#include <vector>

#include "kerrball/curves/curve.hpp"

namespace kerrball::curves {

/// With x = (a - centre) scale, the value is E(x^2) + x O(x^2). E and O are evaluated in parallel.
struct RoundedPiece {
  RoundedValue operator()(double a) const {
    const double x = (a - centre) * scale, square = x * x;
    double even_re = 0, even_im = 0, odd_re = 0, odd_im = 0;
    for (const std::array<double, 4>& term : terms) {
      even_re = even_re * square + term[0];
      even_im = even_im * square + term[1];
      odd_re = odd_re * square + term[2];
      odd_im = odd_im * square + term[3];
    }
    return {{even_re + x * odd_re, even_im + x * odd_im}, bound};
  }

  double centre = 0;
  double scale = 1;  ///< a power of two
  double bound = 0;
  /// From the highest power down: the real and imaginary parts of E's coefficient, then of O's.
  std::vector<std::array<double, 4>> terms;
};

struct RoundedTable {
  static RoundedTable from_pieces(const std::vector<CurvePiece>& pieces,
                                  const SeriesSelector& series);

  bool covers(double a) const { return min_spin <= a && a <= max_spin; }

  /// The spin must be covered.
  RoundedValue operator()(double a) const { return pieces[find_piece(a)](a); }
  std::size_t find_piece(double a) const {
    std::size_t index = 0;
    for (const double breakpoint : breakpoints) index += a >= breakpoint ? 1 : 0;
    return index;
  }

  double min_spin = 1, max_spin = -1;
  std::vector<double> breakpoints;  ///< the start of each later piece, rounded up
  std::vector<RoundedPiece> pieces;
};

/// Evaluates several tables of one curve, with one row for each spin. Column k is that of
/// tables[columns[k] - first_column], or 0 if that index is negative. The spins must be covered,
/// and `bounds` may be empty. Returns the largest bound.
double evaluate_columns(std::span<const RoundedTable> tables, int first_column,
                        std::span<const int> columns, std::span<const double> spins,
                        std::span<std::complex<double>> values, std::span<double> bounds);

}  // namespace kerrball::curves
