// Maps labels to guesses by numerical continuation from a = 0: checked, not proved.
// See docs/reference/labels.md.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "kerrball/kerr/labels.hpp"
#include "kerrball/tracking/guess.hpp"

namespace kerrball {

inline constexpr int max_l = 500;
inline constexpr int max_overtone = 1000;

/// Throws BadInput if the label is invalid, l > max_l or n > max_overtone.
void require_in_range(const ModeLabel& label);

/// The number of modes with the label's s, l, m, n and branch at this spin: 1, or 2 for a pair. It
/// is also 1 if continuation finds none, so that a request for member 0 reports the cause.
int count_members(const ModeLabel& label, const Spin& a);

/// The unproved result of continuation for one label at one spin.
struct LocatedMode {
  std::optional<ModeGuess> guess;
  std::string cause;             ///< the reason if there is no guess
  bool is_undetermined = false;  ///< continuation failed, so the position of the mode is unknown
};

/// Tracks one label through spins of any order and sign, and returns one result per spin. Each
/// result is independent of the other spins.
std::vector<LocatedMode> locate_mode(const ModeLabel& label, const std::vector<Spin>& spins);

}  // namespace kerrball
