// Heuristics that divide a contour into segments and an ellipse into boxes. A poor choice costs
// time or makes the proof fail; it cannot make a result wrong.
#pragma once

#include <complex>
#include <optional>

#include "kerrball/kerr/labels.hpp"

namespace kerrball::counting {

/// The radius of a box of omega on which the Wronskian can be bounded.
double approx_box_radius(const Sector& sector, std::complex<double> omega);

/// The parameter of a Bernstein ellipse around the segment that avoids the real half-line omega <=
/// 0, or nullopt if the segment should be bisected.
std::optional<double> approx_rho(const Sector& sector, std::complex<double> from,
                                 std::complex<double> to);

/// The guard bits that omega and A need beyond the accuracy of the Wronskian's value.
long approx_guard_bits(const Sector& sector, std::complex<double> omega);

/// The distance by which the contour lies outside the window.
double approx_margin(const Spin& a, double strip);

}  // namespace kerrball::counting
