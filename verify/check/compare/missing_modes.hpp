// Finds the modes in a window of frequencies that the tables lack.
#pragma once

#include <span>

#include "kerrball/counting/search.hpp"
#include "verify/check/compare/row_result.hpp"

namespace kerrball::check {

/// The search for one s, m and spin.
struct WindowSearch {
  Sector sector;
  /// Those that its rows name; for unlabelled rows, all that can have a mode in the window.
  std::vector<int> l;
  /// Empty if no search could be made, because of `cause`.
  std::optional<ModeSearch> search = std::nullopt;
  std::string cause = {};
  /// The modes that were found, with one of these l or with none, and that no row gives.
  std::vector<FoundMode> missing = {};

  bool is_complete() const { return search && search->complete; }
};

/// Throws BadInput if the rows would require too many searches.
void require_few_searches(std::span<const RowResult> results);

/// Searches the window for each s, m and spin of the rows. A row gives a mode if it is within 0.01
/// of it under the correct label, or matches it under a wrong label or under none.
std::vector<WindowSearch> find_missing_modes(std::span<const RowResult> results,
                                             const Window& window, const Execution& execution);

}  // namespace kerrball::check
