// `curve --split`: one file for each s, l, m and n, as in the atlas.
#pragma once

#include <string>
#include <vector>

#include "commands/common/options.hpp"
#include "records/curve_file.hpp"

namespace kerrball {

/// Call before proving. Throws BadInput if a file of these labels could not be written, is used by
/// another option, or exists and was not written with the same `parameters`, labels apart.
void validate_split(const std::string& directory, const Value& parameters,
                    const std::vector<ModeLabel>& labels, OptionTable& options);

/// Merges the curves into the existing files: a stored curve is replaced only by one that covers
/// its interval. Several processes may write to the same directory at once.
void write_split(const std::string& directory, const CurveFile& file);

}  // namespace kerrball
