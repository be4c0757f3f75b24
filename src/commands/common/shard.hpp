// Splitting the cells of a long job among machines.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace kerrball {

/// Shard `index` of `count`, counted from 1.
struct Shard {
  static constexpr int max_count = 100000;

  int index = 1;
  int count = 1;

  /// Reads "K/N". Throws BadInput.
  static Shard parse(std::string_view text);
  std::string to_string() const;

  /// This shard's subset of the cells 0, ..., total - 1, ascending. Sizes differ by at most one
  /// cell, and each subset samples all labels and spins. The rule is part of the file format.
  std::vector<std::size_t> list_cells(std::size_t total) const;
  /// The k-th of them, from 0. Past the last it is `total` or more.
  std::size_t get_cell(std::size_t k) const;
  /// The shard, out of `count`, that contains `cell`.
  static Shard find_owner(std::size_t get_cell, int count);
};

}  // namespace kerrball
