// One-sided limits on the imaginary axis of omega, where the solutions at infinity have their cuts.
#pragma once

#include <string_view>

namespace kerrball {

/// left: the limit from Re omega < 0. right: from Re omega > 0. It has no effect off a cut.
enum class CutSide { none, left, right };

/// The sign of Re omega on that side, or 0.
inline int to_sign(CutSide side) {
  if (side == CutSide::none) return 0;
  return side == CutSide::left ? -1 : 1;
}

inline std::string_view to_string(CutSide side) {
  if (side == CutSide::none) return "none";
  return side == CutSide::left ? "left" : "right";
}

}  // namespace kerrball
