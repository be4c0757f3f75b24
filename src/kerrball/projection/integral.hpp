// Integrates formulas against the weights of a mode, over a contour and the angle.
#pragma once

#include <vector>

#include "kerrball/projection/radial_weight.hpp"

namespace kerrball::projection {

struct Integral {
  Complex value;
  Magnitude approx_size;  ///< the largest contribution of a segment, before cancellation
};

struct IntegralAccuracy {
  long bits;            ///< the truncation errors are about 2^-bits approx_size
  Precision precision;  ///< of the arithmetic
};

/// One integral per formula. Each formula must be holomorphic between the contour and the real axis
/// (see choose_contour()). The integrals of one mode have a common factor that does not depend on
/// the contour. They are not finite if the precision is too low. Throws Unproved at a size limit.
std::vector<Integral> integrate_formulas(const KerrEnclosure& mode, Gauge gauge, WeightKind kind,
                                         const FormulaSet& formulas, const Contour& contour,
                                         const IntegralAccuracy& accuracy);

}  // namespace kerrball::projection
