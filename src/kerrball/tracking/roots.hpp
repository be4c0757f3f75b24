// Roots of g(omega): the radial function, with A on one sheet of the angular eigenvalue.
//
// g contains a factor exp(c omega) that can vary much faster than the root spacing, so Newton's
// method converges poorly. These functions sample log g on a circle instead. That factor is then
// one Fourier coefficient, and the other coefficients describe the roots inside and outside.
#pragma once

#include <optional>
#include <vector>

#include "kerrball/tracking/approx.hpp"

namespace kerrball::labelling {

/// Finds the root within about gap / 12 of `predicted`, using its theta, omega, separation, gap and
/// level. Returns nullopt if there is none or if g cannot be evaluated.
std::optional<Root> correct_root(const Family& family, const Root& predicted);

/// Finds the roots within `radius` of centre.omega, and possibly some slightly outside, with A on
/// the sheet of centre.separation. Returns nullopt if they cannot be counted and separated.
std::optional<std::vector<Root>> find_roots_in_disc(const Family& family, const Root& centre,
                                                    double radius);

}  // namespace kerrball::labelling
