// Two radial solutions at many nearby points, from one Taylor polynomial each. Trusted: see
// docs/proofs/fluxes.md.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "kerrball/scattering/real_axis.hpp"

namespace kerrball::scattering {

/// The largest target accuracy that append_dense_output() can reach.
inline constexpr Precision max_dense_output_bits = 175;

/// Two solutions of Teukolsky's equation at x, and the interval around x on which to expand them.
struct ExpansionCentre {
  Real x;
  double half_width;
  std::array<AxisValue, 2> solutions;
};

/// Appends four balls for each point: R and R' of the first solution, then of the second. They are
/// not finite unless half_width < x and the point is within half_width of x.
void append_dense_output(std::vector<Complex>& balls, const Sector& sector,
                         const Parameters& parameters, const ExpansionCentre& centre,
                         std::span<const Real> points, Precision bits);

}  // namespace kerrball::scattering
