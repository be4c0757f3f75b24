// The frequencies in reference/published. See docs/reference/published-tables.md for the format.
#pragma once

#include <array>

#include "verify/cited_table.hpp"

namespace kerrball::verify {

inline constexpr std::array<const char*, 4> figure_names{"re_omega", "im_omega", "re_A", "im_A"};

struct PublishedRow {
  long line = 0;
  Case mode;
  /// In the order of figure_names.
  std::array<PublishedFigure, 4> figures;
  std::string note;
};

struct PublishedTable {
  /// The file's name without its extension.
  std::string name;
  std::string citation;
  bool prints_twice_mass = false;  ///< 2 M omega
  bool prints_positive_im = false;
  std::vector<PublishedRow> rows;
};

/// Throws BadInput, with the file and the line.
PublishedTable read_published_table(const std::string& path);

}  // namespace kerrball::verify
