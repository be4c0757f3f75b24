// The overtone number n at a = 0, proved by a count. See docs/proofs/counting.md.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "kerrball/counting/search.hpp"
#include "kerrball/support/errors.hpp"

namespace kerrball {

/// The least damped modes of one s and l at a = 0, in a proved order.
class OvertoneCount {
 public:
  /// Counts the modes down to slightly below overtone `last`. Throws Unproved with the cause.
  OvertoneCount(int s, int l, int last, const Execution& execution = {});

  /// The count covers this window and its mirror image.
  const Window& window() const { return window_; }

  /// The overtone number of the mode in `omega`, or nullopt if it is undecided. The ball must be
  /// known to contain a mode of this s and l at a = 0, with Re omega of either sign. The result is
  /// the number of less damped modes in the window, where by convention the algebraically special
  /// frequency of |s| = 2 counts as one.
  std::optional<int> find_overtone(const Complex& omega) const;

 private:
  Window window_;
  std::optional<Rational> special_damping_;
  std::vector<Complex> modes_;
};

/// A count has proved that a mode is not the overtone that its label says.
class WrongOvertone : public Unproved {
 public:
  using Unproved::Unproved;
};

/// Proves that the mode in `origin`, known to have the label's s and l at a = 0, is overtone
/// label.n among the modes with |Re omega| in get_counted_range(l). Throws WrongOvertone if it is
/// another overtone, and Unproved if that is undecided. Counts are cached for the process; no
/// result depends on earlier calls.
void prove_overtone(const ModeLabel& label, const Complex& origin, const Execution& execution = {});

/// The minimum and maximum |Re omega| of the count.
std::array<Rational, 2> get_counted_range(int l);

}  // namespace kerrball
