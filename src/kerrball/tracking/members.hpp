// Modes that share one label. At |s| = 2, l = 2 there is a second root near the algebraically
// special frequency, behind the branch cut. As the spin increases, both can emerge from the
// imaginary axis, and both are then labelled n = 8 (Cook and Zalutskiy 2014).
#pragma once

#include <vector>

#include "kerrball/tracking/approx.hpp"

namespace kerrball::labelling {

inline constexpr int paired_overtone = 8;

inline bool is_paired_overtone(const Family& family, int n) {
  return family.s == -2 && family.l == 2 && n == paired_overtone;
}

struct Member {
  Root start;        ///< at a = 0
  double emergence;  ///< the angle at which it emerges from the axis
};

/// The members of l = 2, n = 8 that emerge, in order of emergence, which is also the order of
/// increasing damping. The result is cached for each m.
const std::vector<Member>& get_paired_members(int m);

}  // namespace kerrball::labelling
