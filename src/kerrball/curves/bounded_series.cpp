#include "kerrball/curves/bounded_series.hpp"

#include <utility>

#include "kerrball/ball/bounds.hpp"

namespace kerrball::curves {
namespace {

BoundedSeries shorten_series(const BoundedSeries& f) {
  ChebyshevPolynomial shorter = drop_small_terms(f.polynomial, f.error / 8);
  const Real dropped = f.polynomial.bound(shorter.degree() + 1);
  return {std::move(shorter), upper_abs(f.error + dropped)};
}

}  // namespace

Real BoundedSeries::bound() const { return upper_abs(polynomial.bound() + error); }

BoundedSeries operator-(const BoundedSeries& f, const BoundedSeries& g) {
  return {f.polynomial - g.polynomial, upper_abs(f.error + g.error)};
}

BoundedSeries operator*(const BoundedSeries& f, const BoundedSeries& g) {
  const BoundedSeries first = shorten_series(f), second = shorten_series(g);
  return {first.polynomial * second.polynomial,
          upper_abs(first.bound() * second.error + first.error * second.polynomial.bound())};
}

// N / D - Q = Y (N - Q D) / (Y D), and |Y D| >= 1 - |1 - Y D|.
Real bound_quotient_error(const BoundedSeries& numerator, const BoundedSeries& denominator,
                          const ChebyshevPolynomial& quotient, const ChebyshevPolynomial& inverse) {
  const BoundedSeries one{ChebyshevPolynomial({Complex(1, 2)}), Real()};
  const BoundedSeries preconditioner{inverse, Real()};
  const Real margin = 1 - (one - preconditioner * denominator).bound();
  if (!is_certainly_positive(margin)) return make_unbounded();
  const BoundedSeries residual = numerator - BoundedSeries{quotient, Real()} * denominator;
  return upper_abs((preconditioner * residual).bound() / margin);
}

ChebyshevPolynomial drop_small_terms(const ChebyshevPolynomial& polynomial, const Real& tolerance) {
  long degree = polynomial.degree();
  for (Real sum(0, error_precision); degree > 0; --degree) {
    sum += upper_abs(polynomial.coefficients()[degree]);
    if (!is_certainly_less(sum, tolerance)) break;
  }
  return polynomial.truncated(degree);
}

}  // namespace kerrball::curves
