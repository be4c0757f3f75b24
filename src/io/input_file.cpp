#include "io/input_file.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "kerrball/support/errors.hpp"
#include "kerrball/support/interrupt.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball {

InputFile::InputFile(const std::string& path)
    : path_(path), owned_(open_stream(path, "rb")), stream_(owned_.get()) {
  if (!owned_) throw_file_error("read", path_);
  read_first_block();
}

InputFile::InputFile(std::FILE* stream, std::string path)
    : path_(std::move(path)), stream_(stream) {
  read_first_block();
}

void InputFile::read_first_block() {
  InputFile::underflow();
  if (peek().starts_with("\xEF\xBB\xBF")) gbump(3);
}

InputFile::int_type InputFile::underflow() {
  check_interrupt();
  if (record_bytes_ > max_record_bytes) {
    throw BadInput(fmt::format("{} has a line or entry that exceeds the limit of {} MiB",
                               quote(path_), max_record_bytes >> 20));
  }
  const std::size_t size =
      std::feof(stream_) != 0 ? 0 : std::fread(block_.data(), 1, block_.size(), stream_);
  if (std::ferror(stream_) != 0) throw_file_error("read", path_);
  record_bytes_ += size;
  setg(block_.data(), block_.data(), block_.data() + size);
  return size == 0 ? traits_type::eof() : traits_type::to_int_type(block_[0]);
}

bool InputFile::read_line(std::string& line) {
  line.clear();
  end_record();
  while (sgetc() != traits_type::eof()) {
    char* const end = std::find_if(gptr(), egptr(), [](char c) { return c == '\n' || c == '\r'; });
    line.append(gptr(), end);
    setg(eback(), end, egptr());
    ends_within_line_ = end == egptr();
    if (ends_within_line_) continue;
    if (sbumpc() == '\r' && sgetc() == '\n') sbumpc();
    return true;
  }
  return !line.empty();
}

}  // namespace kerrball
