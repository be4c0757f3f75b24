#include "verify/check/read/gzip.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include <functional>
#include <memory>
#include <new>
#include <vector>

#include <fmt/format.h>

#include "kerrball/support/errors.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball::check {
namespace {

void inflate_chunks(std::string_view bytes,
                    const std::function<void(std::string_view)>& consume_chunk) {
  constexpr int gzip_only = 16 + MAX_WBITS;
  z_stream stream{};
  if (inflateInit2(&stream, gzip_only) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> stream_guard(&stream, inflateEnd);
  stream.next_in = reinterpret_cast<const Bytef*>(bytes.data());
  stream.avail_in = static_cast<uInt>(bytes.size());
  std::vector<char> chunk(std::size_t{1} << 18);
  while (true) {
    check_interrupt();
    stream.next_out = reinterpret_cast<Bytef*>(chunk.data());
    stream.avail_out = static_cast<uInt>(chunk.size());
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status == Z_BUF_ERROR)
      throw BadInput(fmt::format(
          "the gzip file is truncated after {} bytes: expected the end of the compressed stream",
          stream.total_in));
    if (status != Z_OK && status != Z_STREAM_END) {
      throw BadInput(fmt::format("the gzip file is corrupt ({})",
                                 stream.msg != nullptr ? stream.msg : zError(status)));
    }
    consume_chunk({chunk.data(), chunk.size() - stream.avail_out});
    if (status != Z_STREAM_END) continue;
    // Zeros may pad the end; anything else must be another member.
    const std::string_view rest = bytes.substr(bytes.size() - stream.avail_in);
    if (rest.find_first_not_of('\0') == std::string_view::npos) return;
    inflateReset(&stream);
  }
}

}  // namespace

std::string decompress_gzip(std::string_view bytes, std::size_t max_bytes) {
  std::size_t size = 0;
  const auto add_size = [&](std::size_t increment) {
    size += increment;
    if (size <= max_bytes) return;
    throw BadInput(
        fmt::format("the decompressed file exceeds the limit of {} MiB", max_bytes >> 20));
  };
  add_size(bytes.size() > max_bytes ? bytes.size() : 0);
  inflate_chunks(bytes, [&](std::string_view chunk) { add_size(chunk.size()); });
  std::string text;
  text.reserve(size);
  inflate_chunks(bytes, [&](std::string_view chunk) { text += chunk; });
  return text;
}

}  // namespace kerrball::check
