// Dense complex eigenproblems in doubles. Not trusted. Results are NaN if the solver fails.
#pragma once

#include <complex>
#include <vector>

namespace kerrball {

using ComplexDoubleRows = std::vector<std::vector<std::complex<double>>>;

struct ApproxEigensystem {
  std::vector<std::complex<double>> values;
  ComplexDoubleRows vectors;  ///< one right eigenvector of unit 2-norm per value
};
ApproxEigensystem approx_eigensystem(const ComplexDoubleRows& matrix);

/// The roots of the polynomial with these coefficients, given from the highest power down.
std::vector<std::complex<double>> approx_polynomial_roots(
    const std::vector<std::complex<double>>& coefficients);

}  // namespace kerrball
