// Chooses the path on which the moduli grow least. Not trusted: it affects only the bound's size.
#pragma once

#include <complex>
#include <functional>

#include "kerrball/radial/wide/scaled_equation.hpp"

namespace kerrball::wide {

/// The logarithm of a factor that multiplies the bound at the end of a path.
using EndpointCost = std::function<double(std::complex<double>)>;

/// The minimum-cost path on a polar grid; it has no corners if none exists.
Path approx_path(const ScaledEquation& outgoing, const ScaledEquation& ingoing,
                 const PoleRange& poles, const EndpointCost& endpoint_cost = nullptr);

}  // namespace kerrball::wide
