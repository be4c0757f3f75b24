// Spectra as output. See docs/reference/output.md.
#pragma once

#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "io/report.hpp"
#include "kerrball/study/spectrum.hpp"

namespace kerrball {

/// The text lists each missed mode only if `lists_missed`; otherwise it summarises their labels.
Report make_spectrum_report(const SpectrumRequest& request,
                            const std::shared_ptr<const std::vector<SectorSpectrum>>& spectra,
                            bool lists_missed);

void write_spectrum_text(Output& output, const SpectrumRequest& request,
                         const std::vector<SectorSpectrum>& spectra, bool lists_missed);

/// "confirmed", "unconfirmed" or "filtered".
std::string_view get_row_status(const SpectrumRow& row);

/// The greatest d <= `digits` for which the matrix eigenvalue of a confirmed row is proved to have
/// a relative error below 10^-d.
long count_grid_digits(const SpectrumRow& row, long digits);

/// The keys of serialize_label(), with null for each label that is unknown.
Value serialize_row_labels(const SpectrumRow& row, const Sector& sector);
Value serialize_missed_mode(const MissedMode& mode, long digits);

/// The smallest grid that is at least as fine as every suggested one.
std::optional<Grid> combine_suggested_grids(const SectorSpectrum& spectrum);
long count_modes_without_n(const SectorSpectrum& spectrum);
std::string describe_spectrum_sector(const Sector& sector);

}  // namespace kerrball
