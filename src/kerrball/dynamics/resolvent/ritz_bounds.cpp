#include "kerrball/dynamics/resolvent/ritz_bounds.hpp"

#include <algorithm>
#include <utility>

#include "kerrball/ball/bounds.hpp"

namespace kerrball::resolvent {
namespace {

/// Encloses the result of exact Gram-Schmidt on the midpoints.
Matrix orthonormalise_columns(Matrix q, Precision precision) {
  precision += 8 * (q.columns() - 1);  // the radii grow with each column
  acb_mat_get_mid(q.raw(), q.raw());
  for (long j = 0; j < q.columns(); ++j) {
    std::vector<Complex> projections;
    for (long k = 0; k < j; ++k) projections.push_back(multiply_columns(q, k, q, j, precision));
    for (long i = 0; i < q.rows(); ++i) {
      for (long k = 0; k < j; ++k)
        acb_submul(q.entry(i, j), q.entry(i, k), projections[k].raw(), precision);
    }
    const Real scale = 1 / sqrt(sum_column_squares(q, j, precision));
    for (long i = 0; i < q.rows(); ++i)
      acb_mul_arb(q.entry(i, j), q.entry(i, j), scale.raw(), precision);
  }
  return q;
}

/// Replaces column j by 2^-exponent times its midpoint, and bounds the 2-norm of its former radii.
Magnitude scale_column_midpoint(Matrix& a, long j, long exponent) {
  Magnitude squares;
  for (long i = 0; i < a.rows(); ++i) {
    const Magnitude radius = Magnitude::from_radius(a.entry(i, j));
    squares += radius * radius;
    acb_get_mid(a.entry(i, j), a.entry(i, j));
    acb_mul_2exp_si(a.entry(i, j), a.entry(i, j), -exponent);
  }
  return sqrt(squares);
}

/// Bounds the 2-norm of column j of a - factor b.
Magnitude bound_column_difference(const Matrix& a, const Matrix& b, long j, const Real& factor) {
  Magnitude squares;
  Complex difference;
  for (long i = 0; i < a.rows(); ++i) {
    acb_set(difference.raw(), a.entry(i, j));
    acb_submul_arb(difference.raw(), b.entry(i, j), factor.raw(), factor.precision());
    const Magnitude size = bound_abs(difference);
    squares += size * size;
  }
  return sqrt(squares);
}

/// An upper bound of the largest eigenvalue of (a, b; b, c), for all points of the balls.
Real bound_two_by_two_eigenvalue(const Real& a, const Real& b, const Real& c) {
  return ldexp(a.upper() + c.upper() + abs(Complex(a.upper() - c.upper(), 2 * b)), -1).upper();
}

Real enclose_root(const Real& lower, const Real& upper) {
  if (!lower.is_finite() || !upper.is_finite()) return make_unbounded();
  return make_interval(sqrt(max(lower.lower(), Real(0, 2))), sqrt(upper.upper()));
}

}  // namespace

Real RitzBounds::enclose_norm() const {
  // `upper` bounds M on the orthogonal complement of the vectors before j.
  Real upper = trace;
  for (const Real& quotient : quotients) upper -= quotient;
  if (!upper.is_finite()) return make_unbounded();
  for (std::size_t j = quotients.size(); j-- > 0;)
    upper = bound_two_by_two_eigenvalue(quotients[j], residuals[j], upper);
  return enclose_root(quotients[0], upper);
}

Real RitzBounds::enclose_norm(const Real& second_singular_value) const {
  const Real gap = quotients[0] - sqr(second_singular_value);
  if (!is_certainly_positive(gap)) return make_unbounded();
  return enclose_root(quotients[0], quotients[0] + sqr(residuals[0]) / gap);  // Kato-Temple
}

std::vector<RitzBounds> compute_ritz_bounds(const Expansion& expansion,
                                            std::span<const TrialBasis> bases) {
  const long n = expansion.rows();
  const Precision precision = expansion.bits() + 32;
  std::vector<const Shift*> shifts;
  for (const TrialBasis& basis : bases)
    shifts.insert(shifts.end(), basis.vectors.columns(), basis.shift);
  const long count = std::ssize(shifts);

  // The columns of an invalid basis stay 0, so that they do not affect the other columns.
  Matrix q(n, count, expansion.precision());
  std::vector<bool> is_valid;
  std::vector<Magnitude> norm_bounds;
  for (const TrialBasis& basis : bases) {
    Matrix vectors = orthonormalise_columns(basis.vectors, expansion.precision());
    const long first = std::ssize(is_valid);
    is_valid.insert(is_valid.end(), vectors.columns(),
                    bound_frobenius_radius(vectors) < Magnitude(1UL) && basis.trace.is_finite());
    norm_bounds.insert(norm_bounds.end(), vectors.columns(), sqrt(Magnitude(basis.trace)));
    for (long i = 0; i < n && is_valid.back(); ++i) {
      for (long j = 0; j < vectors.columns(); ++j)
        acb_swap(q.entry(i, first + j), vectors.entry(i, j));
    }
  }

  // With S q = 2^e y + r, for an exact y: M q = 2^e S* y + S* r.
  Matrix y = expansion.apply(shifts, q, false);
  std::vector<Real> quotients;
  std::vector<long> exponents;
  std::vector<Magnitude> rounding_errors;
  for (long j = 0; j < count; ++j) {
    quotients.push_back(sum_column_squares(y, j, precision));
    exponents.push_back(std::max(Magnitude(quotients[j]).exponent() / 2, 0L));
    rounding_errors.push_back(norm_bounds[j] * scale_column_midpoint(y, j, exponents[j]));
  }
  Matrix images = expansion.apply(shifts, y, true);

  std::vector<RitzBounds> results;
  long j = 0;
  for (const TrialBasis& basis : bases) {
    RitzBounds bounds{basis.trace, {}, {}, Matrix(n, basis.vectors.columns(), precision)};
    for (long k = 0; k < basis.vectors.columns(); ++k, ++j) {
      const Real factor = ldexp(quotients[j].midpoint(), -exponents[j]);
      const Magnitude residual =
          ldexp(bound_column_difference(images, q, j, factor), exponents[j]) + rounding_errors[j];
      const bool is_bounded = is_valid[j] && residual.is_finite();
      bounds.quotients.push_back(is_bounded ? quotients[j] : make_unbounded());
      bounds.residuals.push_back(is_bounded ? residual.to_real() : make_unbounded());
      for (long i = 0; i < n; ++i) acb_swap(bounds.approx_images.entry(i, k), images.entry(i, j));
    }
    results.push_back(std::move(bounds));
  }
  return results;
}

}  // namespace kerrball::resolvent
