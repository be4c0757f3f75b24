// The requested Kerr modes and the options of their proofs.
#pragma once

#include <vector>

#include "kerrball/kerr/labels.hpp"
#include "kerrball/modes/proof_options.hpp"

namespace kerrball {

struct ModeRequest {
  LabelRanges labels;
  std::vector<Spin> spins;
  ProofOptions proof;
};

/// The labels of the request. Throws BadInput if any member of the request is out of range.
std::vector<ModeLabel> validate_and_list_labels(const ModeRequest& request);

}  // namespace kerrball
