// The layouts of published tables, and the labels and presets that file names imply.
#pragma once

#include <set>

#include "verify/check/schema/conventions.hpp"

namespace kerrball::check {

struct Preset {
  std::string name;
  /// For the manual: the files that select it without the option.
  std::string selected_by;
  /// As for --columns. The columns from re_A on are optional.
  std::string columns;
  std::map<ConventionKind, std::string> conventions = {};
  Labels labels = {};
  /// The index of the first column of the pairs of mixing coefficients; 0 if there are none.
  std::size_t first_mixing_column = 0;
};

/// The last, "none", has no columns, and disables the reading of file names and comments.
const std::vector<Preset>& list_presets();
std::vector<std::string> list_preset_names();
/// Throws BadInput if there is no such preset.
const Preset& get_preset(const std::string& name);

struct FileNameInfo {
  Labels labels;
  /// Empty if the name is not that of a published table.
  std::string preset;
  /// The expression that the k of a name such as n0_l2_m2_km3.txt denotes.
  std::string potential;
};

/// Parses names such as n1l2mm2.dat, s-2l2m2n0.dat, qnm_l2_m-1_n3.csv or scalar_schwarzschild.txt.
FileNameInfo parse_file_name(const std::string& path);

/// Whether `path` is named as Berti's tables are, and the n0 file of the same l and m is among
/// `paths`. Such a set of files counts n from 0.
bool has_sibling_n0(const std::string& path, const std::set<std::string>& paths);

}  // namespace kerrball::check
