// Estimates which l have modes in a window. Nothing is proved about the other l.
#pragma once

#include <vector>

#include "kerrball/counting/window.hpp"
#include "kerrball/kerr/labels.hpp"

namespace kerrball {

/// The l from the lowest to the first whose labelled modes all have a larger |Re omega| or a lower
/// Im omega than the window, and at most to max_search_l.
std::vector<int> approx_multipoles(const Sector& sector, const Window& window);

}  // namespace kerrball
