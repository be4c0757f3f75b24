// Products of ball matrices on the kernels, with a proved error bound.
#pragma once

#include "kerrball/ball/matrix.hpp"
#include "kerrball/eigen/engine.hpp"

namespace kerrball::eigen {

/// Balls that contain the product of any two matrices in a and b. The precision is chosen so that
/// rounding adds less than about 2^tolerance to a radius. Zero entries of `a` are skipped.
Matrix enclose_product(const Matrix& a, const Matrix& b, long tolerance, const Engine& engine);

/// The midpoints of enclose_product().
Matrix approx_product(const Matrix& a, const Matrix& b, long tolerance, const Engine& engine);

}  // namespace kerrball::eigen
