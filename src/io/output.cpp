#include "io/output.hpp"

namespace kerrball {

void Output::write(std::string_view text) {
  constexpr std::size_t block_bytes = 65536;
  buffer_ += text;
  if (buffer_.size() >= block_bytes) flush();
}

void Output::flush() {
  if (!sink_) return;
  sink_(buffer_);
  buffer_.clear();
}

}  // namespace kerrball
