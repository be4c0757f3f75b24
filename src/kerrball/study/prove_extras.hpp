// Proves a mode with its optional quantities. A failure is recorded as a cause.
#pragma once

#include <vector>

#include "kerrball/study/whole_modes.hpp"

namespace kerrball {

/// The number of balls that the extras add to a mode with this label.
int count_extra_balls(const ModeExtras& extras, const ModeLabel& label);

/// Proves the located mode and each requested extra except `prove_label`. The mode prints the same
/// digits with and without extras.
WholeMode prove_with_extras(const ModeLabel& label, const Spin& a, const LocatedMode& located,
                            const ProofOptions& options, const ModeExtras& extras);

/// Sets the label_status of modes that have the same requested label, and therefore share their
/// curves. If a proof refutes the label of a mode, its balls are replaced by that cause.
void add_label_proofs(ModeLabel label, const std::vector<WholeMode*>& modes,
                      const Execution& execution);

}  // namespace kerrball
