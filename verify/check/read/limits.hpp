// Input limits of `check`. Input beyond a limit throws BadInput.
#pragma once

#include <cstddef>

namespace kerrball::check {

inline constexpr std::size_t max_file_bytes = std::size_t{256} << 20;
inline constexpr std::size_t max_line_bytes = std::size_t{1} << 20;
inline constexpr std::size_t max_rows = 1000000;
inline constexpr std::size_t max_cells = 50000000;
inline constexpr std::size_t max_columns = 10000;
/// The number of lines at the start of a table in which its header is searched.
inline constexpr std::size_t max_preamble_lines = 200;
inline constexpr std::size_t max_json_depth = 32;
inline constexpr std::size_t max_json_values = 20000000;
/// Per LaTeX or Markdown document.
inline constexpr std::size_t max_tables = 1000;
inline constexpr std::size_t max_typeset_cells = 10000000;
inline constexpr std::size_t max_number_digits = 21000;
inline constexpr long max_number_exponent = 1000;
/// Of |l|, |m| and n. A smaller label outside the solver's range makes its row unproved.
inline constexpr int max_label = 100000;
/// Of the index of an output, such as the l' of a mixing coefficient.
inline constexpr int max_output_index = 1000;

}  // namespace kerrball::check
