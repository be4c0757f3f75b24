// Converts a figure to a self-contained gnuplot script.
#pragma once

#include <string>
#include <string_view>

#include "io/plot/figure.hpp"

namespace kerrball::plot {

enum class FileType { svg, png, pdf };

/// The script writes the file `name` in the working directory, or standard output if it is empty.
std::string build_gnuplot_script(const Figure& figure, FileType type, const std::string& name = {});

/// A gnuplot string literal that runs no command and expands no macro, for any `text`. Invalid
/// UTF-8 and characters that XML forbids are replaced.
std::string quote_gnuplot_string(std::string_view text);

}  // namespace kerrball::plot
