#include "kerrball/curves/printed_piece.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "kerrball/analytic/bernstein.hpp"
#include "kerrball/angular/harmonic.hpp"
#include "kerrball/ball/decimal.hpp"
#include "kerrball/curves/decimal_series.hpp"
#include "kerrball/curves/mixing_series.hpp"
#include "kerrball/support/errors.hpp"

namespace kerrball::curves {
namespace {

CurveSeries round_quantity(const BoundedSeries& f, long digits, std::string_view name) {
  auto series = round_to_decimal_series(f.polynomial, f.error, digits);
  if (!series) {
    throw Unproved(fmt::format("the radius {:.1e} of {} on a piece is too large for {} digits",
                               f.error.approx(), name, digits));
  }
  return std::move(*series);
}

/// Cauchy's estimate for the mode minus the centre, which is analytic on the tube's ellipse.
BoundedSeries enclose_derivative(const ProvedPiece& piece) {
  if (!(piece.inner_rho() > 1))
    throw Unproved(
        fmt::format("the tube is proved only at real spins: inner_rho = {}, expected inner_rho > 1",
                    piece.inner_rho()));
  const ChebyshevPolynomial& omega = piece.centre()[0];
  const Real scale(2 / (piece.interval().to - piece.interval().from),
                   omega.coefficients()[0].precision());
  const Real error = BernsteinEllipse(piece.inner_rho()).bound_derivative(piece.tube().radius);
  return {Complex(scale) * omega.derivative(), upper_abs(scale * error)};
}

/// Sets the mixing coefficients of `piece`, to between `min_digits` and `digits`.
void set_mixing(CurvePiece& piece, const HarmonicLabel& label, const BoundedSeries& omega,
                const BoundedSeries& separation, int l_max, long min_digits, long digits,
                Precision bits) {
  const Precision precision = bits + 64;
  const BoundedSeries spin{ChebyshevPolynomial({Real((piece.to + piece.from) / 2, precision),
                                                Real((piece.to - piece.from) / 2, precision)}),
                           Real()};
  const EigenpairSeries eigenpair{label, spin * omega, separation};
  const std::vector<ChebyshevPolynomial> vector = approx_mixing_vector(eigenpair, l_max, bits);
  const Real error = bound_mixing_error(eigenpair, vector);
  if (!error.is_finite()) {
    throw Unproved(fmt::format(
        "the mixing coefficients have no bound from a = {} to {}: A may be a double eigenvalue, or "
        "the coefficient of l = {} may vanish",
        piece.from.to_string(), piece.to.to_string(), label.l));
  }
  while (digits > min_digits &&
         !is_certainly_less(2 * error, Real(Rational::power_of_ten(-digits), error_precision)))
    --digits;

  piece.mixing.clear();
  Real tail_squared(0, error_precision);
  for (int j = 0; j < std::ssize(vector); ++j) {
    if (lowest_l(label.s, label.m) + j <= l_max) {
      piece.mixing.push_back(round_quantity({vector[j], error}, digits, "a mixing coefficient"));
    } else {
      tail_squared += sqr(vector[j].bound());
    }
  }
  piece.mixing_tail = Rational::parse(format_upper_bound(sqrt(upper_abs(tail_squared)) + error, 2));
}

/// A radius applies to each part, and 3/2 exceeds sqrt(2).
BoundedSeries to_bounded_series(const CurveSeries& series) {
  return {to_polynomial(series), upper_abs(Real(series.radius * Rational(3, 2), error_precision))};
}

}  // namespace

CurvePiece round_proved_piece(const ProvedPiece& piece, int l, const CurveQuantities& quantities,
                              long digits) {
  const SpinInterval& interval = piece.interval();
  const BoundedSeries omega{piece.centre()[0], piece.tube().radius};
  const BoundedSeries separation{piece.centre()[1], piece.tube().radius};
  CurvePiece printed{interval.from, interval.to, round_quantity(omega, digits, "omega"),
                     round_quantity(separation, digits, "A")};
  if (quantities.derivative)
    printed.derivative = round_quantity(enclose_derivative(piece), digits, "the derivative");
  if (quantities.excitation) {
    const std::optional<BoundedSeries>& excitation = piece.excitation();
    if (!excitation) throw Unproved("the piece was proved without its excitation factor");
    printed.excitation = round_quantity(*excitation, digits, "the excitation factor");
  }
  if (quantities.mixing) {
    set_mixing(printed, {interval.s, l, interval.m}, omega, separation,
               resolve_l_max(l, quantities.l_max), digits, digits, digits_to_bits(digits) + 10);
  }
  return printed;
}

void add_mixing_to_piece(CurvePiece& piece, const ModeLabel& label, int l_max, long min_digits) {
  const long digits = std::max(min_digits, -decimal_exponent(piece.omega.radius) - 1);
  set_mixing(piece, {label.s, label.l, label.m}, to_bounded_series(piece.omega),
             to_bounded_series(piece.separation), l_max, min_digits, digits, digits * 10 / 3 + 4);
}

}  // namespace kerrball::curves
