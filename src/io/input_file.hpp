// A text file that is read in blocks, with bounded memory.
#pragma once

#include <cstdio>
#include <streambuf>
#include <string>
#include <string_view>

#include "io/files.hpp"

namespace kerrball {

/// Skips a UTF-8 byte order mark. Failures throw BadInput with the path.
class InputFile : public std::streambuf {
 public:
  /// The longest record: a line, or whatever is read between calls of end_record().
  static constexpr std::size_t max_record_bytes = std::size_t{64} << 20;

  explicit InputFile(const std::string& path);
  /// Reads from the current offset of `stream`, and leaves it open. `path` is for error messages.
  InputFile(std::FILE* stream, std::string path);
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;

  const std::string& path() const { return path_; }
  /// The first 64 KiB, until anything is read.
  std::string_view peek() const { return {gptr(), static_cast<std::size_t>(egptr() - gptr())}; }

  /// The next line, without its LF, CRLF or CR. False at the end of the file.
  bool read_line(std::string& line);
  /// Whether the last line that was read had no line ending.
  bool ends_within_line() const { return ends_within_line_; }
  void end_record() { record_bytes_ = 0; }

 private:
  int_type underflow() override;
  void read_first_block();

  std::string path_;
  Stream owned_;
  std::FILE* stream_;
  std::string block_ = std::string(65536, '\0');
  std::size_t record_bytes_ = 0;
  bool ends_within_line_ = false;
};

}  // namespace kerrball
