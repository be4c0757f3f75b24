// The Gram matrix G of the energy norm: |u|^2 = u* G u for u = (Psi, Upsilon), with
//   |u|^2 = sum over j <= derivatives of E(d^j Psi / d sigma^j, d^j Upsilon / d sigma^j),
//   E = 1/2 integral [alpha2 |Psi_sigma|^2 + (1 - x^2) |Psi_x|^2 + (sigma + l0 (l0 + 1)) |Psi|^2
//                     + w |Upsilon|^2] (1 + x)^delta1 (1 - x)^delta2 dsigma dx.
// The integrals are exact on the interpolating polynomials. G is real, symmetric and positive
// definite, and does not depend on the perturbation.
#pragma once

#include <array>

#include "kerrball/ball/matrix.hpp"
#include "kerrball/dynamics/problem.hpp"

namespace kerrball {

/// The diagonal blocks, for Psi and for Upsilon. The other two blocks are 0.
std::array<Matrix, 2> build_gram_blocks(const OperatorProblem& problem, Precision precision);

Matrix build_gram_matrix(const OperatorProblem& problem, Precision precision);

}  // namespace kerrball
