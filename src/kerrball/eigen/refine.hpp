// Newton's method for a whole eigensystem, in matrix products. Not trusted.
#pragma once

#include "kerrball/eigen/residuals.hpp"

namespace kerrball::eigen {

/// Applies one step, which approximately squares the error. Returns false and leaves `guess`
/// unchanged if it is too inaccurate for that, as it always is near a Jordan block.
bool refine_eigensystem(ApproxEigensystem& guess, const Residuals& residuals, const Engine& engine);

}  // namespace kerrball::eigen
