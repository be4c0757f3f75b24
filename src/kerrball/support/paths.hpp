// Location of the reference data.
#pragma once

#include <string>

namespace kerrball {

/// Returns the directory that contains catalogue/ and published/. The search order is
/// $KERRBALL_REFERENCE, the bundled directory, paths relative to the executable, and the install
/// prefix. Throws BadInput if none exists.
std::string find_reference_directory();

/// For a host such as Python, whose executable is unrelated to the data. Not thread-safe.
void set_bundled_reference_directory(std::string directory);

}  // namespace kerrball
