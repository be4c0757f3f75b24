#pragma once

#include <string>
#include <string_view>

namespace kerrball {

/// The release number, such as "0.1.0".
std::string_view version();
/// The run-time versions of Arb, FLINT, MPFR and GMP.
std::string format_library_versions();

}  // namespace kerrball
