// The height functions of the gauges, in doubles, for drawing. Nothing about them is proved.
#pragma once

#include "kerrball/kerr/gauge.hpp"

namespace kerrball {

/// The paper's height function, with t = r_h (tau - H(sigma)), continued through the horizons.
double approx_height(Gauge gauge, double kappa, double sigma);

}  // namespace kerrball
