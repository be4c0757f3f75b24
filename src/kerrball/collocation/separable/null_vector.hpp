// The null vector of a singular band matrix, as values on the grid.
#pragma once

#include <vector>

#include "kerrball/ball/matrix.hpp"

namespace kerrball {

/// `band` comes from BandPencil::entries() and is known to contain a singular matrix. Encloses the
/// polynomial which that matrix annihilates, scaled to 1 at the first point, at each point of the
/// grid. Empty if the balls do not show that this polynomial is unique.
std::vector<Complex> enclose_null_vector(const Matrix& band);

}  // namespace kerrball
