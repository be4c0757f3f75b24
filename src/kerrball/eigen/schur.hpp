// The Schur form by Hessenberg reduction and shifted QR, in fixed point. Not trusted.
#pragma once

#include "kerrball/ball/matrix.hpp"
#include "kerrball/eigen/engine.hpp"

namespace kerrball::eigen {

/// U A U^H = T, with U unitary and T upper triangular, up to rounding.
struct ApproxSchur {
  Matrix u;
  Matrix t;
  long error;  ///< about log2 of the change in A that would make this exact
};

/// Works with `limbs` limbs below the norm of `a`, which must be finite and square. The matrix is
/// first perturbed at the level of rounding, so that no two diagonal entries of T are equal.
ApproxSchur approx_schur(const Matrix& a, int limbs, const Engine& engine);

}  // namespace kerrball::eigen
