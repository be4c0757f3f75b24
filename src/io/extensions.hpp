// File name extensions of output files.
#pragma once

#include <string>
#include <string_view>

#include "io/report.hpp"

namespace kerrball {

/// Throws BadInput if the extension of `path` names a well-known format other than those in
/// `supported`, such as ".json .csv". A name with no such extension (out, run.3, t.dat) passes.
void require_supported_extension(const std::string& path, std::string_view supported);

/// The format that the extension names: .json, .csv, .tex or .txt, and otherwise `fallback`. Throws
/// as require_supported_extension().
Format deduce_format(const std::string& path, Format fallback);

}  // namespace kerrball
