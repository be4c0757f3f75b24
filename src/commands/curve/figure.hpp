// The paths of curves in the complex plane of M omega.
#pragma once

#include <vector>

#include "io/plot/figure.hpp"
#include "kerrball/curves/curve.hpp"

namespace kerrball::plot {

/// Coloured by spin, with markers at the endpoints and at the piece boundaries.
Figure make_curve_figure(const std::vector<Curve>& curves);

}  // namespace kerrball::plot
