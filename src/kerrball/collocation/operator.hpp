// The collocation matrices, in balls.
#pragma once

#include "kerrball/collocation/chebyshev.hpp"
#include "kerrball/collocation/problem.hpp"

namespace kerrball {

/// A pencil on a grid: l1 + s l2 - s^2 diag(w).
struct CollocatedPencil {
  Matrix l1;
  Matrix l2;
  std::vector<Complex> w;
};

CollocatedPencil collocate(const Pencil& pencil, Axis axis, int n, Precision precision);

/// The sum of both axes' pencils on the product grid, with Phi(sigma_i, x_j) at index i n2 + j.
CollocatedPencil collocate(const CollocationProblem& problem, Precision precision);

/// The paper's L = (0, 1; L1/w, L2/w), whose eigenvalues are s = -i r_h omega. It acts on
/// (Phi, s Phi).
Matrix build_first_order_matrix(const CollocatedPencil& pencil);
Matrix build_collocation_matrix(const CollocationProblem& problem, Precision precision);

/// i mu L, with mu = M / r_plus. Its eigenvalues are M omega.
Matrix scale_to_frequencies(Matrix l, const Spin& a);

}  // namespace kerrball
