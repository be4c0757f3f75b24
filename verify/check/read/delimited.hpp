// Reader for CSV and other text with a separator between cells.
#pragma once

#include <string_view>

#include "verify/check/read/table.hpp"

namespace kerrball::check {

/// In order of preference.
inline constexpr std::string_view separators = "\t;,| ";

/// Every line becomes a record or a caption, except blank lines and rules.
Table read_delimited(std::string_view text);

/// The cells of one line, without trailing empty ones. Quotes and brackets are not split.
Cells split_line(std::string_view line, char separator);

}  // namespace kerrball::check
