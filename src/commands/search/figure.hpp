// The plot of a search.
#pragma once

#include <vector>

#include "io/plot/figure.hpp"
#include "kerrball/counting/search.hpp"

namespace kerrball {

/// One panel per search: the window, the excluded and undecided regions, and the modes.
plot::Figure make_search_figure(const std::vector<ModeSearch>& searches);

}  // namespace kerrball
