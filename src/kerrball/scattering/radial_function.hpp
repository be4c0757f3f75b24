// The radial factor of a Kerr mode's eigenfunction on a hyperboloidal slice. See
// docs/proofs/eigenfunction.md.
#pragma once

#include <vector>

#include "kerrball/modes/prove.hpp"

namespace kerrball {

/// Encloses phi = y_in(x) exp(-2 i omega x) sigma^(4 i omega - 1) for sigma in [0, 1], where
/// x = r - r_+ = length (1/sigma - 1). `length` is r_+ in the radial gauge and r_+ - r_- in the
/// Cauchy gauge. phi is 1 at the horizon, sigma = 1, and has a limit at null infinity, sigma = 0;
/// these two points must be exact. `bits` is a target: the radii also depend on those of the mode,
/// and may be infinite. Throws Unproved if no route exists.
std::vector<Complex> evaluate_radial_function(const KerrEnclosure& mode, const Real& length,
                                              const std::vector<Real>& sigma, Precision bits);

}  // namespace kerrball
