#include <algorithm>
#include <cstdlib>
#include <utility>

#include <fmt/format.h>

#include "kerrball/angular/approx_eigenvalue.hpp"
#include "kerrball/ball/bounds.hpp"
#include "kerrball/curves/mixing_series.hpp"
#include "kerrball/support/errors.hpp"

namespace kerrball::curves {
namespace {

/// The values at the nodes, for each row.
std::vector<std::vector<Complex>> sample_unit_vectors(const EigenpairSeries& eigenpair, int rows,
                                                      long degree, Precision precision) {
  const HarmonicLabel& label = eigenpair.label;
  std::vector<std::vector<Complex>> values(rows);
  for (const Real& t : chebyshev_nodes(degree, precision)) {
    const SpheroidalOperator matrix(label.s, label.m,
                                    eigenpair.c.polynomial(t).at(precision).midpoint(), rows);
    const auto pinned = matrix.solve_pinned(
        label.index(), eigenpair.separation.polynomial(t).at(precision).midpoint());
    if (!pinned)
      throw Unproved(fmt::format("the mixing coefficient of l = {} may vanish", label.l));
    Real squares;
    for (const Complex& z : pinned->v) squares += sqr(z.real()) + sqr(z.imag());
    const Real scale = 1 / sqrt(squares.midpoint());
    for (int j = 0; j < rows; ++j)
      values[j].push_back(j == label.index() ? Complex(scale) : pinned->v[j] * scale);
  }
  return values;
}

}  // namespace

std::vector<ChebyshevPolynomial> approx_mixing_vector(const EigenpairSeries& eigenpair, int l_max,
                                                      Precision bits) {
  const HarmonicLabel& label = eigenpair.label;
  const int listed_count = l_max - lowest_l(label.s, label.m) + 1;
  const Real tolerance = power_of_two(-bits);
  // With twice the bits, the omitted entries are below the tolerance.
  const int rows = std::max(
      listed_count + 2, approx_row_count(label, eigenpair.c.bound(), eigenpair.separation.bound(),
                                         label.l, 2 * bits + 16));
  const long first_degree = eigenpair.separation.polynomial.degree() * 5 / 4 + 7;
  for (long degree = first_degree; degree < 8 * first_degree; degree += degree / 2) {
    std::vector<ChebyshevPolynomial> vector;
    bool is_resolved = true;
    for (const auto& values : sample_unit_vectors(eigenpair, rows, degree, bits + 60)) {
      const auto is_negligible = [&](const Complex& z) {
        return is_certainly_less(upper_abs(z.midpoint()), ldexp(tolerance, -10));
      };
      if (std::ssize(vector) >= listed_count && std::ranges::all_of(values, is_negligible)) break;
      const ChebyshevPolynomial entry = ChebyshevPolynomial::interpolate(values).midpoint();
      // The residual multiplies a dropped term by about the distance of its row from A.
      const long l = lowest_l(label.s, label.m) + std::ssize(vector);
      const long weight = 4 + std::labs((l - label.l) * (l + label.l + 1));
      vector.push_back(drop_small_terms(entry, tolerance / weight));
      is_resolved = vector.back().degree() < degree - 1;
      if (!is_resolved) break;
    }
    if (is_resolved) return vector;
  }
  throw Unproved(
      fmt::format("the Chebyshev coefficients of the mixing coefficients decay too slowly: "
                  "expected convergence to {} bits below degree {}",
                  bits, 8 * first_degree));
}

}  // namespace kerrball::curves
