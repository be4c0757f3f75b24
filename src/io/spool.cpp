#include "io/spool.hpp"

#include <unistd.h>

#include <cerrno>

namespace kerrball {

// Each string is prefixed with its length.
void Spool::append(std::string_view text) {
  const std::uint64_t size = text.size();
  std::string record(reinterpret_cast<const char*>(&size), sizeof size);
  record += text;
  write_all(fileno(stream_.get()), record, "a temporary file");
  end_ += record.size();
}

std::string Spool::read(std::uint64_t& position) const {
  const auto read_bytes = [&](void* bytes, std::size_t count) {
    errno = EIO;
    if (pread(fileno(stream_.get()), bytes, count, static_cast<off_t>(position)) !=
        static_cast<ssize_t>(count)) {
      throw_file_error("read", "a temporary file");
    }
    position += count;
  };
  std::uint64_t size = 0;
  read_bytes(&size, sizeof size);
  std::string text(size, '\0');
  read_bytes(text.data(), text.size());
  return text;
}

}  // namespace kerrball
