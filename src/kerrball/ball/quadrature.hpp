// Gauss-Legendre quadrature on [-1, 1].
#pragma once

#include <vector>

#include "kerrball/ball/real.hpp"

namespace kerrball {

struct QuadratureNode {
  Real x;
  Real weight;
};

/// Exact for polynomials of degree below 2 n.
std::vector<QuadratureNode> compute_gauss_legendre(int n, Precision precision);

}  // namespace kerrball
