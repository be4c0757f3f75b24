// The result of isolating one spheroidal eigenvalue.
#pragma once

#include "kerrball/ball/complex.hpp"

namespace kerrball {

/// For each c in the ball used by the proof, `isolating_box` contains exactly one eigenvalue A,
/// which lies in `value`.
struct IsolatedEigenvalue {
  Complex value;
  Complex isolating_box;
};

/// For two results at the same c. False means undecided.
inline bool is_same_eigenvalue(const IsolatedEigenvalue& p, const IsolatedEigenvalue& q) {
  return p.isolating_box.contains(q.value) || q.isolating_box.contains(p.value);
}

}  // namespace kerrball
