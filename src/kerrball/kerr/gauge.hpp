// The two hyperboloidal gauges of Assaad & Panosso Macedo (2025).
#pragma once

#include <string_view>

namespace kerrball {

/// radial: r = r_h / sigma. cauchy: r = r_c + (r_h - r_c) / sigma, which needs |a| < 1.
enum class Gauge { radial, cauchy };

inline std::string_view to_string(Gauge gauge) {
  return gauge == Gauge::radial ? "radial" : "cauchy";
}

}  // namespace kerrball
