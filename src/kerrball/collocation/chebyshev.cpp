#include "kerrball/collocation/chebyshev.hpp"

#include "kerrball/analytic/chebyshev_polynomial.hpp"

namespace kerrball {

std::vector<Real> compute_lobatto_points(Axis axis, int n, Precision precision) {
  if (n == 1) return {Real(1, precision)};
  std::vector<Real> points = chebyshev_nodes(n - 1, precision);
  if (axis == Axis::sigma) {
    for (Real& x : points) x = ldexp(1 + x, -1);
  }
  return points;
}

Matrix build_differentiation_matrix(Axis axis, int n, Precision precision) {
  const std::vector<Real> y = compute_lobatto_points(axis, n, precision);
  const auto get_weight = [n](int j) {
    return (j == 0 || j == n - 1 ? 2 : 1) * (j % 2 == 0 ? 1 : -1);
  };
  Matrix d(n, n, precision);
  for (int i = 0; i < n; ++i) {
    Real diagonal(0, precision);  // each row sums to 0, the derivative of a constant
    for (int j = 0; j < n; ++j) {
      if (j == i) continue;
      const Real entry = get_weight(i) / (get_weight(j) * (y[i] - y[j]));
      d.set(i, j, entry);
      diagonal -= entry;
    }
    d.set(i, i, diagonal);
  }
  return d;
}

// Lagrange's products, which unlike the barycentric formula are finite at and near the nodes.
Matrix build_interpolation_matrix(Axis axis, int n, const std::vector<Real>& points,
                                  Precision precision) {
  const std::vector<Real> y = compute_lobatto_points(axis, n, precision);
  std::vector<Real> denominators(n, Real(1, precision));
  for (int j = 0; j < n; ++j) {
    for (int k = 0; k < n; ++k) {
      if (k != j) denominators[j] *= y[j] - y[k];
    }
  }
  Matrix result(std::ssize(points), n, precision);
  for (long i = 0; i < result.rows(); ++i) {
    std::vector<Real> suffix(n, Real(1, precision));
    for (int j = n - 1; j > 0; --j) suffix[j - 1] = suffix[j] * (points[i] - y[j]);
    Real prefix(1, precision);
    for (int j = 0; j < n; ++j) {
      result.set(i, j, prefix * suffix[j] / denominators[j]);
      prefix *= points[i] - y[j];
    }
  }
  return result;
}

}  // namespace kerrball
