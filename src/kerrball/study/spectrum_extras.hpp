// The condition numbers and amplitudes of a spectrum's rows.
#pragma once

#include "kerrball/study/spectrum.hpp"

namespace kerrball {

/// Sets `extras` in each row. With the spectrum of the coarse grid, it also sets their differences.
void add_spectrum_extras(SectorSpectrum& spectrum, const SpectrumRequest& request,
                         const MatrixSpectrum* coarse, const Execution& execution);

}  // namespace kerrball
