// Functions on [-1, 1] that are known to lie within a distance of a polynomial. See
// docs/proofs/curve-quantities.md.
#pragma once

#include "kerrball/analytic/chebyshev_polynomial.hpp"

namespace kerrball::curves {

/// At each real t in [-1, 1], the modulus of the function minus the polynomial is at most `error`.
struct BoundedSeries {
  /// An upper bound of the function's modulus.
  Real bound() const;

  ChebyshevPolynomial polynomial;
  Real error;
};

BoundedSeries operator-(const BoundedSeries& f, const BoundedSeries& g);
/// Trailing terms that are negligible beside the error are moved into it.
BoundedSeries operator*(const BoundedSeries& f, const BoundedSeries& g);

/// Bounds the distance from `quotient` to numerator / denominator, and proves that the denominator
/// has no zero. `inverse` is any polynomial near 1 / denominator. Not finite on failure.
Real bound_quotient_error(const BoundedSeries& numerator, const BoundedSeries& denominator,
                          const ChebyshevPolynomial& quotient, const ChebyshevPolynomial& inverse);

/// The polynomial without the trailing terms whose moduli sum to less than `tolerance`.
ChebyshevPolynomial drop_small_terms(const ChebyshevPolynomial& polynomial, const Real& tolerance);

}  // namespace kerrball::curves
