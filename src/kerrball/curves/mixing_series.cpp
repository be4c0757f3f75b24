#include "kerrball/curves/mixing_series.hpp"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "kerrball/angular/operator.hpp"
#include "kerrball/ball/bounds.hpp"
#include "kerrball/ball/matrix.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball::curves {
namespace {

using SeriesVector = std::vector<ChebyshevPolynomial>;

constexpr int max_bisection_depth = 14;
constexpr int max_inverse_rows = 1200;

/// x v, which has one more entry than v.
SeriesVector multiply_by_x(const SphericalHarmonics& basis, const SeriesVector& v) {
  SeriesVector product(v.size() + 1);
  for (int j = 0; j < std::ssize(v); ++j) {
    if (j > 0) product[j - 1] = product[j - 1] + Complex(basis.coupling(j - 1)) * v[j];
    product[j] = product[j] + Complex(basis.mean_x(j)) * v[j];
    product[j + 1] = Complex(basis.coupling(j)) * v[j];
  }
  return product;
}

long get_diagonal(const HarmonicLabel& label, int row) {
  return HarmonicLabel{label.s, lowest_l(label.s, label.m) + row, label.m}.spherical_eigenvalue();
}

/// Bounds the 2-norm of (M - A) v = (D - A) v + c x (2 s v - c x v), for the polynomials c and A.
Real bound_eigenpair_residual(const EigenpairSeries& eigenpair, SeriesVector v) {
  const HarmonicLabel& label = eigenpair.label;
  const ChebyshevPolynomial& c = eigenpair.c.polynomial;
  const int count = static_cast<int>(v.size());
  const SphericalHarmonics basis(label.s, label.m, count + 2,
                                 v[label.index()].coefficients()[0].precision());
  SeriesVector inner = multiply_by_x(basis, v);
  v.resize(count + 2);
  for (int j = 0; j <= count; ++j) inner[j] = Complex(2 * label.s, 2) * v[j] - c * inner[j];
  const SeriesVector outer = multiply_by_x(basis, inner);
  Real squares(0, error_precision);
  for (int j = 0; j < count + 2; ++j) {
    const ChebyshevPolynomial row = Complex(get_diagonal(label, j), 2) * v[j] -
                                    eigenpair.separation.polynomial * v[j] + c * outer[j];
    squares += sqr(row.bound());
  }
  return sqrt(upper_abs(squares));
}

/// Bounds the norm of the inverse of M - A without the row and column of l, on two balls. Not
/// finite if the balls are too wide for a bound near the true norm. Extra rows reduce the
/// effect of the omitted ones.
Real bound_inverse_on_balls(const HarmonicLabel& label, const Complex& c, const Complex& separation,
                            int extra_rows) {
  const Real coupling = upper_abs(c) * (upper_abs(c) + 2 * std::abs(label.s));
  const int k = label.index();
  const auto compute_gap = [&](int rows) {
    return get_diagonal(label, rows) - coupling - upper_abs(separation);
  };
  // The perturbation of the last block is then small beside its diagonal.
  int n = k + 3;
  for (; !is_certainly_less(3 * coupling, compute_gap(n)); ++n) {
    if (n > max_inverse_rows) return make_unbounded();
  }
  n += extra_rows;
  const Real gap = compute_gap(n);
  const SpheroidalOperator matrix(label.s, label.m, c, n);
  const auto to_row = [&](int index) { return index < k ? index : index + 1; };
  Matrix block(n - 1, n - 1, error_precision), inverse = block;
  for (int i = 0; i < n - 1; ++i) {
    for (int j = 0; j < n - 1; ++j) {
      if (std::abs(to_row(i) - to_row(j)) > 2) continue;
      Complex entry = matrix.entry(to_row(i), to_row(j));
      if (i == j) entry -= separation;
      block.set(i, j, std::min(i, j) >= n - 3 ? entry.inflated(sqr(coupling) / gap) : entry);
    }
  }
  if (acb_mat_inv(inverse.raw(), block.raw(), error_precision) == 0) return make_unbounded();
  Magnitude norm, midpoint_norm;
  acb_mat_bound_frobenius_norm(norm.raw(), inverse.raw());
  acb_mat_get_mid(inverse.raw(), inverse.raw());
  acb_mat_bound_frobenius_norm(midpoint_norm.raw(), inverse.raw());
  if (!(norm < ldexp(midpoint_norm, 2))) return make_unbounded();
  return upper_abs(norm.to_real() * (1 + sqr(coupling / gap)) + 1 / gap);
}

/// The same for all t within 2^-depth of `centre`.
Real bound_inverse_on_interval(const EigenpairSeries& eigenpair, const Real& centre, int depth) {
  check_interrupt();
  const Real t = centre.inflated(power_of_two(-depth));
  const auto enclose = [&](const BoundedSeries& f) {
    return f.polynomial(t).inflated(f.error).at(error_precision);
  };
  if (depth > 0) {
    Real bound = bound_inverse_on_balls(eigenpair.label, enclose(eigenpair.c),
                                        enclose(eigenpair.separation), depth);
    if (bound.is_finite() || depth == max_bisection_depth) return bound;
  }
  const Real offset = power_of_two(-depth - 1);
  Real left = bound_inverse_on_interval(eigenpair, centre - offset, depth + 1);
  if (!left.is_finite()) return left;
  return upper_abs(max(left, bound_inverse_on_interval(eigenpair, centre + offset, depth + 1)));
}

/// Bounds |1 - sum of |v_j|^2|.
Real bound_norm_defect(const SeriesVector& v) {
  ChebyshevPolynomial defect({Complex(1, 2)});
  for (const ChebyshevPolynomial& entry : v) {
    std::vector<Complex> conjugates = entry.coefficients();
    for (Complex& z : conjugates) z = conj(z);
    defect = defect - entry * ChebyshevPolynomial(std::move(conjugates));
  }
  return defect.bound();
}

}  // namespace

Real bound_mixing_error(const EigenpairSeries& eigenpair, const SeriesVector& vector) {
  const std::vector<Complex>& pinned = vector.at(eigenpair.label.index()).coefficients();
  const auto is_real = [](const Complex& z) { return acb_is_real(z.raw()) != 0; };
  if (!std::ranges::all_of(pinned, is_real) || !is_certainly_positive(pinned[0].real()))
    return make_unbounded();

  const Real norm_defect = bound_norm_defect(vector);
  const Real operator_error =
      eigenpair.separation.error +
      2 * eigenpair.c.error * (std::abs(eigenpair.label.s) + eigenpair.c.bound());
  const Real residual =
      bound_eigenpair_residual(eigenpair, vector) + operator_error * (1 + norm_defect);
  const Real distance =
      bound_inverse_on_interval(eigenpair, Real(0, error_precision), 0) * residual;
  const Real error = upper_abs(2 * distance + norm_defect);
  return is_certainly_less(error, Real(1, 2)) ? error : make_unbounded();
}

}  // namespace kerrball::curves
