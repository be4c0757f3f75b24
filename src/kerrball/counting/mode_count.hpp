// Counts and proves the modes of a window, without labels. See docs/proofs/counting.md.
#pragma once

#include <vector>

#include "kerrball/counting/grouping.hpp"
#include "kerrball/counting/search.hpp"

namespace kerrball::counting {

/// Whether each of the ascending `l` is in exactly one group, and each counter belongs to its
/// group's l, to `sector` and to `region`. The centre of the region defines the eigenvalue of each
/// l.
bool is_partition(const std::vector<EigenvalueGroup>& groups, const std::vector<int>& l,
                  const Sector& sector, const Rectangle& region);

/// As search_modes() for exactly these eigenvalues and those that collide with them. Modes have no
/// label, and have an l only if its eigenvalue was counted alone. The request must be valid.
ModeSearch count_and_prove_modes(const Sector& sector, const std::vector<int>& l,
                                 const Window& window, const SearchOptions& options,
                                 const Execution& execution);

}  // namespace kerrball::counting
