// What a chain proves about a label, and about a mode with that label. See docs/proofs/curves.md.
#pragma once

#include <string>

#include "kerrball/curves/chain.hpp"
#include "kerrball/curves/prove.hpp"

namespace kerrball::curves {

/// Decides whether the chain's mode has this label, whose branch must be regular. Without `count`,
/// the status is at most `joined`.
LabelProof prove_chain_label(const Chain& chain, const ModeLabel& label, bool count,
                             const Execution& execution);

/// The part of `task` that the chain proves, with its label status. The branch must be regular. An
/// incomplete curve has a cause, which is `cause` if that is not empty.
Curve make_proved_curve(const Chain& chain, std::string cause, const CurveTask& task,
                        const CurveOptions& options, const Execution& execution);

/// Decides whether `mode` has the chain's label. `cause` is why the chain is incomplete, if it is.
LabelProof prove_mode_label(const LabelProof& chain_proof, const Chain& chain,
                            const std::string& cause, const KerrEnclosure& mode);

}  // namespace kerrball::curves
