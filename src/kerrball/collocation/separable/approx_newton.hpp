// Newton's method on F(s, A) in double precision. Not trusted.
#pragma once

#include <array>
#include <optional>

#include "kerrball/collocation/separable/system.hpp"

namespace kerrball {

struct ApproxRoot {
  ComplexPair point;
  /// In row-major order.
  std::array<ComplexPair, 2> jacobian;
};

/// The limit of the iteration from `guess`, or nullopt if it does not converge.
std::optional<ApproxRoot> approx_root_near(const SeparatedSystem& system, const ComplexPair& guess);

}  // namespace kerrball
