// Groups the l whose angular eigenvalues collide and must be counted together. The grouping is
// heuristic: each counter proves that its cluster is separated from the other eigenvalues.
#pragma once

#include <memory>
#include <set>
#include <string>
#include <vector>

#include "kerrball/counting/deadline.hpp"
#include "kerrball/counting/zero_count.hpp"

namespace kerrball::counting {

struct EigenvalueGroup {
  std::set<int> l;
  std::unique_ptr<ZeroCounter> counter;
  std::string cause;  ///< why there is no counter
};

/// Ensures that one group contains `l`. That group may absorb other l and other groups, so that no
/// l is in two groups.
void add_to_groups(std::vector<EigenvalueGroup>& groups, int l, const Sector& sector,
                   const Rectangle& region, const Deadline& deadline);

}  // namespace kerrball::counting
