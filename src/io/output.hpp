// Buffered text output.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <utility>

namespace kerrball {

/// Passes the text to `sink` in blocks. Call flush() after the last write.
class Output {
 public:
  /// Without a sink, all text stays in the buffer: see take_text().
  explicit Output(std::function<void(std::string_view)> sink = nullptr) : sink_(std::move(sink)) {}

  void write(std::string_view text);
  void flush();
  std::string take_text() { return std::move(buffer_); }

 private:
  std::function<void(std::string_view)> sink_;
  std::string buffer_;
};

}  // namespace kerrball
