// Balancing: a diagonal similarity that equalises the norms of rows and columns.
#pragma once

#include <vector>

#include "kerrball/ball/matrix.hpp"

namespace kerrball::eigen {

/// For a finite, square A: exponents d such that the entries A_ij 2^(d_j - d_i) are balanced.
std::vector<long> approx_balancing(const Matrix& a);

}  // namespace kerrball::eigen
