// A checksum that detects accidental corruption of a text.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include <fmt/format.h>

namespace kerrball {

/// The 64-bit FNV-1a hash, as 16 hexadecimal digits.
inline std::string compute_checksum(std::string_view text) {
  std::uint64_t hash = 0xCBF29CE484222325;
  for (const char c : text) hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001B3;
  return fmt::format("{:016x}", hash);
}

}  // namespace kerrball
