// The modes that are missing from a spectrum. A grid gives no sign of the modes that it cannot
// resolve, so they are proved from their labels or found by a search.
#pragma once

#include "kerrball/study/spectrum.hpp"

namespace kerrball {

/// Throws BadInput unless the audit of the request is valid.
void validate_audit(const Sector& sector, const SpectrumRequest& request);

/// Fills `missed`, and `undecided` or `search`, from the confirmed rows.
void find_missed_modes(SectorSpectrum& spectrum, const SpectrumRequest& request,
                       const ProofOptions& options, const Execution& execution);

/// The largest grid that is suggested for a missed mode.
Grid get_max_suggested_grid(const SpectrumRequest& request);

}  // namespace kerrball
