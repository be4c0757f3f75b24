// Divides a window, minus the strip around the branch cut, into rectangles that avoid the cut.
#pragma once

#include <optional>
#include <vector>

#include "kerrball/analytic/rectangle.hpp"
#include "kerrball/counting/window.hpp"
#include "kerrball/modes/prove.hpp"

namespace kerrball::counting {

/// A part right of the cut or above it. A part left of the cut is stored as its mirror image, with
/// -m.
struct WindowPart {
  /// Maps from the coordinates of the part to those of the requested window.
  Window to_original(const Window& within) const;
  KerrEnclosure to_original(const KerrEnclosure& mode) const {
    return is_mirrored ? mode.mirrored() : mode;
  }

  /// A rectangle that contains the part, with sides moved outward by at most `margin`.
  Rectangle inflate_by(double margin) const;
  /// The intersection of the part with `rectangle`, or the entire part if that has no area.
  Window clip_to(const Rectangle& rectangle) const;

  Sector sector;
  Window window;
  bool is_mirrored = false;
};

/// `parts` and `excluded` cover the window. Any two of them share at most a side.
struct DividedWindow {
  std::vector<WindowPart> parts;
  std::vector<Window> excluded;
};

DividedWindow divide_window(const Sector& sector, const Window& window, const Rational& strip);

}  // namespace kerrball::counting
