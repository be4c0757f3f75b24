// Compares the derivative, mixing coefficients and excitation factor of a curve with point proofs.
#pragma once

#include <functional>

#include "kerrball/curves/prove.hpp"
#include "verify/comparison.hpp"

namespace kerrball::verify {

/// The signature of prove_curve(). Tests pass perturbed versions.
using CurveSource = std::function<decltype(prove_curve)>;

/// Proves one short curve, and compares each quantity at its ends and its midpoint.
Comparisons compare_curve_quantities(const Execution& execution,
                                     const CurveSource& source = prove_curve);

}  // namespace kerrball::verify
