// The labelled modes of a window, located by numerical continuation. Nothing is proved here.
//
// The path of a mode from a = 0 and the straight line to the centre of a window can pass on
// opposite sides of a branch point of A(a omega). The mode then lies on the angular eigenvalue of
// another l, which a search must include to find it.
#pragma once

#include <vector>

#include "kerrball/counting/deadline.hpp"
#include "kerrball/counting/parts.hpp"
#include "kerrball/counting/search.hpp"
#include "kerrball/tracking/guess.hpp"

namespace kerrball::counting {

struct LabelledMode {
  ModeLabel label;
  ModeGuess guess;
  /// The l of its angular eigenvalue at the centre of the window part.
  int sheet = 0;
  /// The part that contains it, in the coordinates of the requested window.
  Window part;
};

struct LabelledModes {
  std::vector<LabelledMode> modes;
  /// Parts that may contain a labelled mode that could not be located.
  std::vector<UndecidedPart> undecided;
};

/// The modes in `divided` whose label has one of the given l and any n. Modes that cannot have
/// passed a branch point are omitted, because they lie on the eigenvalue of their own l.
LabelledModes approx_labelled_modes(const Sector& sector, const std::vector<int>& l,
                                    const DividedWindow& divided, const Deadline& deadline,
                                    const Execution& execution);

}  // namespace kerrball::counting
