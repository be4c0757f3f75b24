// Kerr modes from their labels.
#pragma once

#include <vector>

#include "kerrball/modes/find.hpp"
#include "kerrball/study/mode_request.hpp"

namespace kerrball {

/// One mode. Throws BadInput, or Unproved with the cause.
KerrEnclosure certified_mode(const ModeLabel& label, const Spin& a,
                             const ProofOptions& options = {});

/// Ordered by label, then spin, then member. An unproved mode has a cause.
std::vector<ModeResult> certified_modes(const ModeRequest& request,
                                        const Execution& execution = {});

}  // namespace kerrball
