// Singularities of the amplitudes. The input is exact, so each test uses rational arithmetic.
#pragma once

#include "kerrball/ball/complex_rational.hpp"
#include "kerrball/kerr/labels.hpp"
#include "kerrball/scattering/cut_side.hpp"

namespace kerrball::scattering {

/// Whether Re omega = m a / (2 r_+), the superradiance threshold.
bool is_at_threshold(const Sector& sector, const ComplexRational& omega);

/// These throw Unproved, respectively: at omega = 0 and on the cuts of B_inc; at a pole of the
/// horizon series; where the phase of the amplitudes is undefined; on the cut of B_ref.
/// A cut on the imaginary axis is accepted if `side` selects a limit.
void require_off_cuts(const Sector& sector, const ComplexRational& omega, CutSide side);
void require_off_poles(const Sector& sector, const ComplexRational& omega);
void require_phase(const Sector& sector);
void require_off_upper_cut(const ComplexRational& omega, CutSide side);

/// Throws Unproved if the enclosure of a mode intersects the cuts of the radial solutions.
void require_off_imaginary_axis(const Complex& omega);

}  // namespace kerrball::scattering
