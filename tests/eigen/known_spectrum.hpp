// Matrices with exactly known spectra, and the back ends to test them on.
#pragma once

#include <random>
#include <vector>

#include "kerrball/ball/matrix.hpp"
#include "kerrball/eigen/eigenvalues.hpp"
#include "kerrball/eigen/kernels/kernel.hpp"

namespace kerrball::testing::eigen_tests {

/// At this precision the tests' sums and products are exact.
inline constexpr Precision exact_bits = 20000;

/// All that this processor runs, and with AVX-512F the IFMA code on emulated instructions.
std::vector<const eigen::Kernel*> list_test_kernels();

/// (re + i im) 2^exponent.
Complex make_dyadic(long re, long im = 0, long exponent = 0);
/// Both parts are random multiples of 2^-bits, below 1 in modulus.
Complex draw_dyadic(std::mt19937_64& generator, long bits);

struct KnownSpectrumMatrix {
  Matrix matrix;
  std::vector<Complex> spectrum;

  /// The matrix, rounded outward.
  MatrixSource source() const;
};

/// A dense matrix similar to the bidiagonal one with this diagonal and `coupling` above it.
KnownSpectrumMatrix make_matrix_with_spectrum(const std::vector<Complex>& spectrum, long coupling,
                                              std::mt19937_64& generator);

/// Checks the contract of enclosure.hpp.
void check_spectrum(const std::vector<MatrixEnclosure>& enclosures,
                    const std::vector<Complex>& spectrum);

}  // namespace kerrball::testing::eigen_tests
