// Chebyshev-Lobatto grids. Points are in decreasing order, so that index 0 is sigma = 1 or x = 1.
#pragma once

#include <vector>

#include "kerrball/ball/matrix.hpp"

namespace kerrball {

/// The interval of a grid: [0, 1] for sigma, [-1, 1] for x.
enum class Axis { sigma, x };

/// x_j = cos(j pi / (n - 1)) or sigma_j = (1 + x_j) / 2, for j = 0, ..., n - 1. The only
/// point for n = 1 is 1.
std::vector<Real> compute_lobatto_points(Axis axis, int n, Precision precision);

/// Maps the values of a polynomial of degree below n at those points to those of its derivative.
Matrix build_differentiation_matrix(Axis axis, int n, Precision precision);

/// Maps those values to the polynomial's values at `points`.
Matrix build_interpolation_matrix(Axis axis, int n, const std::vector<Real>& points,
                                  Precision precision);

}  // namespace kerrball
