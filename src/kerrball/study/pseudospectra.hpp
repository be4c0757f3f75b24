// Pseudospectra of collocation matrices, with an estimate of the grid's error.
#pragma once

#include <complex>
#include <optional>
#include <string>
#include <vector>

#include "kerrball/study/operator_request.hpp"
#include "kerrball/support/parallel.hpp"

namespace kerrball {

struct PseudospectrumRequest {
  /// The limit on the product of the lengths of all lists.
  static constexpr double max_points = 4e6;

  OperatorRequest matrices = {};
  CoarseGrid coarse = {};
  /// The norms, by their numbers of derivatives. If empty, `matrices.derivatives`.
  std::vector<int> derivatives = {};
  /// The frequencies are M omega = re + i im, for every pair.
  std::vector<Rational> re = {};
  std::vector<Rational> im = {};
  long digits = 3;
};

struct PseudospectrumPoint {
  ComplexRational at;
  /// 1 / |(i mu L - M omega)^-1| of the matrix. It satisfies has_relative_digits() unless `cause`
  /// is set; it is then absent, or a ball that contains 0.
  std::optional<Real> matrix_epsilon = std::nullopt;
  /// |1 - epsilon on the coarse grid / epsilon|: an estimate of the grid's error, not a bound.
  std::optional<double> grid_difference = std::nullopt;
  std::string cause = {};
};

struct MatrixPseudospectrum {
  Sector sector;
  int derivatives = 0;
  /// The point for im[i] and re[j] has the index i re.size() + j.
  std::vector<PseudospectrumPoint> points = {};
  /// All eigenvalues M omega of the matrix, for plots. They have no error bound.
  std::vector<std::complex<double>> approx_eigenvalues = {};
};

/// One for each s, m, spin and norm, in that order. Throws BadInput before any work is done.
std::vector<MatrixPseudospectrum> certified_pseudospectra(const PseudospectrumRequest& request,
                                                          const Execution& execution = {});

}  // namespace kerrball
