// gzip decompression with zlib.
#pragma once

#include <string>
#include <string_view>

namespace kerrball::check {

inline bool is_gzip(std::string_view bytes) { return bytes.starts_with("\x1F\x8B"); }

/// Concatenates all members. Throws BadInput if the data is corrupt or truncated, or, before any
/// memory is allocated for it, if the result exceeds `max_bytes`.
std::string decompress_gzip(std::string_view bytes, std::size_t max_bytes);

}  // namespace kerrball::check
