// The spheroidal eigenvalue at a real c that need not be rational.
#pragma once

#include "kerrball/angular/label.hpp"

namespace kerrball::scattering {

/// Encloses the eigenvalue of rank label.index() for every point of c, at the precision of c. Not
/// finite if that precision is too low.
Real enclose_real_separation(const HarmonicLabel& label, const Real& c);

}  // namespace kerrball::scattering
