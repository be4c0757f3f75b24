// Proves modes given by their labels. The labels come from numerical continuation from a = 0: they
// are checked, not proved. See docs/reference/labels.md.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "kerrball/kerr/labels.hpp"
#include "kerrball/modes/prove.hpp"
#include "kerrball/support/parallel.hpp"
#include "kerrball/tracking/locate.hpp"

namespace kerrball {

struct ModeResult {
  ModeLabel label;  ///< its branch is prograde or retrograde
  Spin a;
  std::optional<KerrEnclosure> enclosure;
  std::string cause;  ///< the reason if there is no enclosure
};

/// Proves one result of locate_mode(). Reports a failure in `cause` and does not throw Unproved.
ModeResult prove_located(const ModeLabel& label, const Spin& a, const LocatedMode& located,
                         const ProofOptions& options);

/// Locates and proves the modes. The results are in input order of label, then of spin.
std::vector<ModeResult> find_modes(const std::vector<ModeLabel>& labels,
                                   const std::vector<Spin>& spins, const ProofOptions& options,
                                   const Execution& execution = {});

}  // namespace kerrball
