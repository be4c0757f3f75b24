// Formats approximate parameter values for error messages.
#pragma once

#include <complex>
#include <string>

#include <fmt/format.h>

namespace kerrball {

/// Six significant digits per component, as in "0.5326-0.0807929i".
inline std::string format_approx_complex(std::complex<double> z) {
  return fmt::format("{:.6g}{:+.6g}i", z.real(), z.imag());
}

}  // namespace kerrball
