#include "commands/common/shard.hpp"

#include <cstdint>

#include <fmt/format.h>

#include "io/lists.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball {
namespace {

/// Each block of `count` cells is assigned round-robin, starting at this hashed offset. Without it,
/// one shard would get every cell of the slowest spin whenever `count` divides the number of spins.
std::size_t compute_block_offset(std::uint64_t block, int count) {
  constexpr std::uint64_t golden_ratio_multiplier = 0x9E3779B97F4A7C15;
  return ((block * block * golden_ratio_multiplier) >> 32) % count;
}

}  // namespace

Shard Shard::parse(std::string_view text) {
  const auto parts = split(text, '/');
  if (parts.size() != 2) throw BadInput(quote(text) + " is not a shard: expected K/N, such as 3/8");
  const Shard shard{parse_integer(parts[0]), parse_integer(parts[1], 1, max_count)};
  if (shard.index < 1 || shard.index > shard.count) {
    throw BadInput(quote(text) + " is not a shard: expected K/N with K from 1 to N");
  }
  return shard;
}

std::string Shard::to_string() const { return fmt::format("{}/{}", index, count); }

std::vector<std::size_t> Shard::list_cells(std::size_t total) const {
  std::vector<std::size_t> shard_cells;
  for (std::size_t k = 0; get_cell(k) < total; ++k) shard_cells.push_back(get_cell(k));
  return shard_cells;
}

std::size_t Shard::get_cell(std::size_t k) const {
  return k * count + (compute_block_offset(k, count) + index - 1) % count;
}

Shard Shard::find_owner(std::size_t get_cell, int count) {
  return {
      static_cast<int>((get_cell + count - compute_block_offset(get_cell / count, count)) % count) +
          1,
      count};
}

}  // namespace kerrball
