// The sweep over a grid of labels and spins that every table of modes uses.
#pragma once

#include <functional>
#include <vector>

#include "kerrball/study/whole_modes.hpp"

namespace kerrball {

/// Cell i * spins.size() + j is label i at spin j. It has one mode, or both members of a pair.
struct ModeGrid {
  std::vector<ModeLabel> labels;
  std::vector<Spin> spins;

  std::size_t size() const { return labels.size() * spins.size(); }
  const ModeLabel& label(std::size_t cell) const { return labels[cell / spins.size()]; }
  const Spin& spin(std::size_t cell) const { return spins[cell % spins.size()]; }
};

/// Throws BadInput if the grid exceeds the size limit, or if the results of one of `shard_count`
/// shards would not fit in memory.
void require_capacity(const ModeGrid& grid, const ModeExtras& extras, long digits,
                      int shard_count = 1);

using CellCallback = std::function<void(std::size_t cell, std::vector<WholeMode> members)>;

/// Proves the modes of the ascending `cells` with their extras, and calls `on_finished` once per
/// cell, from any thread. Each label is tracked once. No result depends on the other cells.
void sweep_modes(const ModeGrid& grid, const std::vector<std::size_t>& cells,
                 const ProofOptions& options, const ModeExtras& extras, const Execution& execution,
                 const CellCallback& on_finished);

}  // namespace kerrball
