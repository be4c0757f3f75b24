// Finds and proves the modes of a zero count. Only ZeroCount decides whether the list is complete.
#pragma once

#include <string>
#include <vector>

#include "kerrball/counting/deadline.hpp"
#include "kerrball/counting/zero_count.hpp"

namespace kerrball::counting {

struct RootSearchResult {
  struct UnresolvedRegion {
    Rectangle rectangle;
    std::string cause;
  };

  /// Distinct, and each included in the count.
  std::vector<KerrEnclosure> modes;
  /// Regions with counted zeros for which no mode was proved.
  std::vector<UnresolvedRegion> unresolved_regions;
};

/// Guesses the zeros and proves them. On failure it bisects the rectangle and counts again.
RootSearchResult find_counted_modes(ZeroCounter& counter, const ZeroCount& count,
                                    const ProofOptions& options, const Deadline& deadline,
                                    const Execution& execution);

}  // namespace kerrball::counting
