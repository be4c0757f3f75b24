// The curves in reference/atlas, one file for each s, l, m and n. They are an output: no proof
// reads them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "kerrball/curves/curve.hpp"

namespace kerrball {

/// "s-2_l2_m2_n0.json".
std::string format_atlas_file_name(const ModeLabel& label);

/// Throws BadInput if there is no reference directory.
std::string get_atlas_directory();

/// The labels in a directory's file names, on the regular branch, in ascending order.
std::vector<ModeLabel> list_atlas_labels(const std::string& directory = get_atlas_directory());

/// For a label on the regular or the mirror branch. Empty if the atlas has no piece of it. Throws
/// BadInput if its file is corrupt.
std::optional<Curve> load_atlas_curve(const ModeLabel& label,
                                      const std::string& directory = get_atlas_directory());

}  // namespace kerrball
