// Strings in a temporary file, which can be read back in any order.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "io/files.hpp"

namespace kerrball {

/// Failures throw BadInput.
class Spool {
 public:
  /// See open_temporary_file().
  explicit Spool(const std::string& sibling_path = "")
      : stream_(open_temporary_file(sibling_path)) {}

  /// The position of the next string to be appended.
  std::uint64_t end() const { return end_; }
  void append(std::string_view text);
  /// Returns the string at `position`, and advances `position` to the next one.
  std::string read(std::uint64_t& position) const;

 private:
  Stream stream_;
  std::uint64_t end_ = 0;
};

}  // namespace kerrball
