// Curves as a C header with no dependency. See docs/guides/curves.md.
#pragma once

#include <string>
#include <vector>

#include "kerrball/curves/curve.hpp"

namespace kerrball {

/// Its functions give the same doubles as Curve::omega() and Curve::separation(). Curves with no
/// pieces are omitted.
std::string format_c_header(const std::vector<Curve>& curves);

}  // namespace kerrball
