#include "kerrball/analytic/approx_eigensolver.hpp"

#include <cmath>

#include <Eigen/Eigenvalues>

namespace kerrball {

ApproxEigensystem approx_eigensystem(const ComplexDoubleRows& matrix) {
  const long n = std::ssize(matrix);
  Eigen::MatrixXcd dense(n, n);
  for (long i = 0; i < n; ++i) {
    for (long j = 0; j < n; ++j) dense(i, j) = matrix[i][j];
  }
  const std::vector<std::complex<double>> undefined(n, NAN);
  ApproxEigensystem result{undefined, ComplexDoubleRows(n, undefined)};
  if (n == 0 || !dense.allFinite()) return result;
  const Eigen::ComplexEigenSolver<Eigen::MatrixXcd> solver(dense);
  if (solver.info() != Eigen::Success) return result;
  for (long j = 0; j < n; ++j) {
    result.values[j] = solver.eigenvalues()(j);
    for (long i = 0; i < n; ++i) result.vectors[j][i] = solver.eigenvectors()(i, j);
  }
  return result;
}

std::vector<std::complex<double>> approx_polynomial_roots(
    const std::vector<std::complex<double>>& coefficients) {
  const std::size_t degree = coefficients.size() - 1;
  ComplexDoubleRows companion(degree, std::vector<std::complex<double>>(degree));
  for (std::size_t k = 0; k < degree; ++k) {
    companion[0][k] = -coefficients[k + 1] / coefficients[0];
    if (k > 0) companion[k][k - 1] = 1;
  }
  return approx_eigensystem(companion).values;
}

}  // namespace kerrball
