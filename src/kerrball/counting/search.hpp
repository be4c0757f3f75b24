// All the modes in a window of frequencies, with a proof that none is missing.
// See docs/guides/searching.md, and docs/proofs/counting.md for the proof.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "kerrball/counting/window.hpp"
#include "kerrball/modes/prove.hpp"
#include "kerrball/support/parallel.hpp"

namespace kerrball {

inline constexpr int max_search_l = 100;
/// The maximum |a omega| of a window, and its maximum area in the plane of a omega.
inline constexpr int max_search_c = 60, max_search_area = 200;

struct SearchOptions {
  ProofOptions proof = {};
  /// Excludes the branch cut: all omega with |Re omega| <= strip and Im omega <= strip.
  Rational strip = Rational(1, 1000);
  /// Wall-clock seconds for counting and proving; unfinished parts are undecided. The numerical
  /// continuation of labels has a separate limit of the same length.
  double time_limit = 600;
};

struct FoundMode {
  KerrEnclosure enclosure;
  /// Checked by numerical continuation, not proved. Absent if continuation reaches no label.
  std::optional<ModeLabel> label;
  /// The label's l. Without a label, that of the angular eigenvalue, if it is established.
  std::optional<int> l;
  Branch branch = Branch::prograde;  ///< prograde or retrograde
};

/// A part of the window in which modes of these l may be missing from the list.
struct UndecidedPart {
  Window window;
  std::vector<int> l;
  std::string cause;
};

struct ModeSearch {
  Sector sector;
  /// The searched angular eigenvalues, in ascending order: those requested, those that collide with
  /// them in the window, and those of the window's modes whose label has a requested l. Each l
  /// denotes the eigenvalue that is continued along a straight line from a omega = 0 to the centre
  /// of the window, on each side of the cut. Other eigenvalues were not searched.
  std::vector<int> l;
  Window window;
  /// The part of the window in the strip around the cut; empty if there is none.
  std::vector<Window> excluded;
  /// By the argument principle, the window minus `excluded` contains at most this many modes on the
  /// eigenvalues `l`. Absent if a part could not be counted.
  std::optional<long> count;
  /// Distinct modes, each proved to lie in the window minus `excluded`, in order of damping.
  std::vector<FoundMode> modes;
  std::vector<UndecidedPart> undecided;
  /// True only if `modes` is proved to contain every mode on the eigenvalues `l` in the window
  /// minus `excluded`. It is false if the entire window is excluded, or if numerical continuation
  /// leaves open that another mode of the window has a label with a requested l.
  bool complete = false;
  /// The number of `modes` that have no label because of a timeout.
  long unnamed_in_time = 0;
};

/// Throws BadInput if search_modes() would, without searching.
void validate_search(const Sector& sector, const std::vector<int>& l, const Window& window,
                     const SearchOptions& options = {});

/// Counts the modes, then finds and proves each. Requires |a| < 1 and lowest_l(s, m) <= l <=
/// max_search_l. Failures are reported in `undecided`; Unproved is not thrown.
ModeSearch search_modes(const Sector& sector, const std::vector<int>& l, const Window& window,
                        const SearchOptions& options = {}, const Execution& execution = {});

}  // namespace kerrball
