// Proves that formulas are holomorphic on an unbounded sector, and bounds their growth there.
#pragma once

#include <complex>
#include <optional>
#include <vector>

#include "kerrball/projection/formula.hpp"

namespace kerrball::projection {

/// |f| <= coefficient |x|^order exp(rate |x|). The members are exact.
struct GrowthBound {
  Real coefficient, order, rate;
};

/// One bound per formula, for |x| >= radius >= 1, arg x between 0 and arg `direction`, and
/// cos(theta) in `cosine`. A bound is present only if the formula is holomorphic there.
std::vector<std::optional<GrowthBound>> bound_growth(const FormulaSet& formulas, const Real& radius,
                                                     std::complex<double> direction,
                                                     const Complex& cosine);

}  // namespace kerrball::projection
