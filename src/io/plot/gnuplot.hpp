// Runs gnuplot as a child process, without a shell.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

#include "io/plot/script.hpp"

namespace kerrball::plot {

/// gnuplot is missing or failed. The message says what to install.
class GnuplotFailure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Returns the image that `script` writes to standard output. Throws GnuplotFailure.
std::string run_gnuplot(std::string_view script, FileType type);

}  // namespace kerrball::plot
