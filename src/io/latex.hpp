// A report's rows as a LaTeX table, for the package booktabs.
#pragma once

#include <string>
#include <string_view>

#include "io/output.hpp"
#include "io/report.hpp"

namespace kerrball {

/// LaTeX that typesets `text` literally, on one line.
std::string escape_latex(std::string_view text);

/// The first line of a table, without its newline. It identifies the parameters.
std::string format_latex_signature(const Value& parameters);

/// Writes comments and one tabular environment. A ball is printed with its proved digits. A column
/// that is null in every row is omitted.
void write_latex(Output& output, const Report& report);

}  // namespace kerrball
