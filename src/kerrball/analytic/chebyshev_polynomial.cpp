#include "kerrball/analytic/chebyshev_polynomial.hpp"

#include <algorithm>
#include <cstdlib>
#include <stdexcept>
#include <string>
#include <utility>

#include "kerrball/ball/bounds.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball {
namespace {

Precision get_max_precision(const std::vector<Complex>& balls) {
  Precision precision = error_precision;
  for (const Complex& z : balls) precision = std::max(precision, z.precision());
  return precision;
}

/// The rho of a Bernstein ellipse that contains the ball t. On that ellipse |T_k| <= rho^k.
Real bound_rho(const Complex& t) {
  const Complex centre = t.midpoint().at(2 * error_precision);
  const Real semi_major = ((abs(centre - 1) + abs(centre + 1)) / 2 + t.radius()).upper();
  const Real excess = max(sqr(semi_major) - 1, Real()).upper();
  return upper_abs(semi_major + sqrt(excess));
}

/// The discrete cosine transform: for k = 0, ..., N, the sum of terms[j] cos(j k pi / N), in which
/// the first and last terms have the weight 2^endpoint_exponent.
std::vector<Complex> compute_cosine_transform(const std::vector<Complex>& terms,
                                              long endpoint_exponent) {
  const long degree = std::ssize(terms) - 1;
  if (degree < 1) {
    throw std::invalid_argument("a Chebyshev transform requires at least 2 terms, got " +
                                std::to_string(terms.size()));
  }
  const Precision precision = get_max_precision(terms);
  const std::vector<Real> cosines = chebyshev_nodes(degree, precision);
  std::vector<Complex> sums(degree + 1);
  for (long k = 0; k <= degree; ++k) {
    check_interrupt();
    sums[k] =
        ldexp(terms[0].at(precision) + terms[degree] * (k % 2 == 0 ? 1 : -1), endpoint_exponent);
    for (long j = 1; j < degree; ++j) {
      const long angle = j * k % (2 * degree);
      const Real& cosine = cosines[std::min(angle, 2 * degree - angle)];
      acb_addmul_arb(sums[k].raw(), terms[j].raw(), cosine.raw(), precision);
    }
  }
  return sums;
}

}  // namespace

std::vector<Real> chebyshev_nodes(long degree, Precision precision) {
  std::vector<Real> nodes(degree + 1, Real(0, precision));
  for (long j = 0; 2 * j < degree; ++j) {
    arb_cos_pi_fmpq(nodes[j].raw(), Rational(j, degree).raw(), precision);
    nodes[degree - j] = -nodes[j];
  }
  return nodes;
}

ChebyshevPolynomial::ChebyshevPolynomial(std::vector<Complex> coefficients)
    : coefficients_(std::move(coefficients)) {
  if (coefficients_.empty()) coefficients_.emplace_back();
}

ChebyshevPolynomial ChebyshevPolynomial::interpolate(const std::vector<Complex>& values) {
  std::vector<Complex> c = compute_cosine_transform(values, -1);
  const long degree = std::ssize(c) - 1;
  for (long k = 0; k <= degree; ++k) c[k] = ldexp(c[k] / degree, k == 0 || k == degree ? 0 : 1);
  return ChebyshevPolynomial(std::move(c));
}

std::vector<Complex> ChebyshevPolynomial::evaluate_at_nodes() const {
  return compute_cosine_transform(coefficients_, 0);
}

// Clenshaw's recurrence widens balls exponentially, so it runs on midpoints, with guard bits. The
// radii enter through |T_k| <= rho^k and |T_k'| <= k^2 rho^k.
Complex ChebyshevPolynomial::operator()(const Complex& t) const {
  if (!t.is_finite()) return make_indeterminate();
  const Precision precision = std::max(t.precision(), get_max_precision(coefficients_));
  const Complex centre = t.midpoint().at(precision + 2 * degree() + 8);
  const Complex twice = ldexp(centre, 1);
  const Real rho = bound_rho(t), radius = t.radius().at(error_precision);
  Complex next, after_next;
  Real error(0, error_precision);
  for (long k = degree(); k >= 0; --k) {
    const Complex& c = coefficients_[k];
    if (!c.is_finite()) return make_indeterminate();
    Complex term = (k == 0 ? centre : twice) * next - after_next + c.midpoint();
    after_next = std::exchange(next, std::move(term));
    error = error * rho + c.radius().at(error_precision) + radius * (k * k) * upper_abs(c);
  }
  return next.at(precision).inflated(error);
}

Real ChebyshevPolynomial::bound(long first) const {
  Real sum(0, error_precision);
  for (long k = first; k <= degree(); ++k) sum += upper_abs(coefficients_[k]);
  return upper_abs(sum);
}

ChebyshevPolynomial ChebyshevPolynomial::derivative() const {
  std::vector<Complex> d(degree() + 2);
  for (long k = degree(); k >= 1; --k) d[k - 1] = d[k + 1] + 2 * k * coefficients_[k];
  d[0] = ldexp(d[0], -1);
  d.resize(degree());
  return ChebyshevPolynomial(std::move(d));
}

ChebyshevPolynomial ChebyshevPolynomial::truncated(long degree) const {
  const long size = std::clamp(degree + 1, 0L, this->degree() + 1);
  return ChebyshevPolynomial({coefficients_.begin(), coefficients_.begin() + size});
}

ChebyshevPolynomial ChebyshevPolynomial::midpoint() const {
  std::vector<Complex> midpoints = coefficients_;
  for (Complex& c : midpoints) c = c.midpoint();
  return ChebyshevPolynomial(std::move(midpoints));
}

// Clenshaw's recurrence, on polynomials.
std::vector<Complex> ChebyshevPolynomial::to_monomials() const {
  std::vector<Complex> next(degree() + 1), after_next(degree() + 1);
  for (long k = degree(); k >= 0; --k) {
    after_next[0] = coefficients_[k] - after_next[0];
    for (long j = 1; j <= degree() - k; ++j)
      after_next[j] = ldexp(next[j - 1], k == 0 ? 0 : 1) - after_next[j];
    std::swap(next, after_next);
  }
  return next;
}

ChebyshevPolynomial operator+(const ChebyshevPolynomial& p, const ChebyshevPolynomial& q) {
  std::vector<Complex> sum = p.coefficients();
  sum.resize(std::max(p.degree(), q.degree()) + 1);
  for (long k = 0; k <= q.degree(); ++k) sum[k] += q.coefficients()[k];
  return ChebyshevPolynomial(std::move(sum));
}

ChebyshevPolynomial operator-(const ChebyshevPolynomial& p, const ChebyshevPolynomial& q) {
  return p + Complex(-1, 2) * q;
}

// 2 T_j T_k = T_(j+k) + T_|j-k|.
ChebyshevPolynomial operator*(const ChebyshevPolynomial& p, const ChebyshevPolynomial& q) {
  std::vector<Complex> product(p.degree() + q.degree() + 1);
  for (long j = 0; j <= p.degree(); ++j) {
    check_interrupt();
    for (long k = 0; k <= q.degree(); ++k) {
      const Complex half = ldexp(p.coefficients()[j] * q.coefficients()[k], -1);
      product[j + k] += half;
      product[std::labs(j - k)] += half;
    }
  }
  return ChebyshevPolynomial(std::move(product));
}

ChebyshevPolynomial operator*(const Complex& z, const ChebyshevPolynomial& p) {
  std::vector<Complex> scaled = p.coefficients();
  for (Complex& c : scaled) c *= z;
  return ChebyshevPolynomial(std::move(scaled));
}

}  // namespace kerrball
