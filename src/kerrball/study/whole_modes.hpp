// Kerr modes from their labels, with their extras. See docs/guides/scattering.md.
#pragma once

#include <vector>

#include "kerrball/modes/find.hpp"
#include "kerrball/study/mode_extras.hpp"
#include "kerrball/study/mode_request.hpp"

namespace kerrball {

struct WholeMode {
  ModeResult mode;
  ProvedExtras extras;
};

/// Ordered by label, then spin, then member. An unproved quantity has a cause. Throws BadInput.
std::vector<WholeMode> whole_modes(const ModeRequest& request, const ModeExtras& extras,
                                   const Execution& execution = {});

}  // namespace kerrball
