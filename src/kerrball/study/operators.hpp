// The collocation matrices themselves, to a given number of digits.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "kerrball/collocation/operator.hpp"
#include "kerrball/eigen/diagonalisation.hpp"
#include "kerrball/study/operator_request.hpp"
#include "kerrball/support/parallel.hpp"

namespace kerrball {

/// Every ball satisfies has_digits(), and the nodes have 12 more digits.
/// Node (i, j) has the index i n2 + j, from sigma = x = 1.
struct OperatorMatrices {
  Sector sector;
  std::vector<Real> sigma = {};
  std::vector<Real> x = {};
  /// w, L1 less the perturbation, and L2.
  CollocatedPencil pencil = {};
  Matrix l = {};
  Matrix gram = {};
  /// As from prove_matrix_eigenvectors(), if requested and proved.
  std::optional<Eigendecomposition> eigenvectors = std::nullopt;
  /// Why the requested eigenvectors are absent.
  std::string cause = {};
};

/// One for each s, m and spin, in that order. Throws BadInput before any work is done.
std::vector<OperatorMatrices> certified_operators(const OperatorRequest& request, long digits = 30,
                                                  bool with_eigenvectors = false,
                                                  const Execution& execution = {});

}  // namespace kerrball
