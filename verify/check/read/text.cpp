#include "verify/check/read/text.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <limits>
#include <utility>

#include <fmt/format.h>
#include <rapidjson/encodedstream.h>
#include <rapidjson/memorystream.h>

#include "kerrball/support/errors.hpp"

namespace kerrball::check {
namespace {

void reject_binary_formats(std::string_view bytes) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 7> formats{{
      {"PK\3\4", "a zip archive or a spreadsheet; extract it, or save it as CSV"},
      {"\xD0\xCF\x11\xE0", "a spreadsheet; save it as CSV"},
      {"\x1F\x8B", "compressed with gzip twice; decompress it first"},
      {"\xFD\x37zXZ", "compressed with xz; decompress it first"},
      {"\x93NUMPY", "a NumPy array; write it with numpy.savetxt"},
      {"\x89HDF", "HDF5, which cannot be read from a pipe or through gzip"},
      {"%PDF", "a PDF document; copy its table into a text file"},
  }};
  for (const auto& [signature, advice] : formats) {
    if (bytes.starts_with(signature)) throw BadInput(fmt::format("the file is {}", advice));
  }
}

/// An output stream for RapidJSON.
struct StringSink {
  using Ch = char;
  void Put(char c) { text += c; }  // NOLINT(readability-identifier-naming)
  std::string text;
};

struct CodePoint {
  char32_t value;
  std::string_view bytes;
};

/// Removes the first UTF-8 sequence from `text`. An invalid byte has the value U+FFFF.
CodePoint consume_code_point(std::string_view& text) {
  rapidjson::MemoryStream stream(text.data(), text.size());
  unsigned value = 0;
  const bool is_valid = rapidjson::UTF8<>::Decode(stream, &value);
  const CodePoint code_point{is_valid ? value : 0xFFFF,
                             text.substr(0, is_valid ? stream.Tell() : 1)};
  text.remove_prefix(code_point.bytes.size());
  return code_point;
}

std::string_view to_ascii(const CodePoint& code_point) {
  constexpr std::array<std::pair<std::u32string_view, std::string_view>, 21> spellings{{
      {U"\u2212\u2010\u2011\u2012\u2013\u2014\uFE63", "-"},
      {U"\u00A0\u2002\u2003\u2007\u2009\u200A\u202F\u3000", " "},
      {U"\uFEFF\u200B\u200C\u200D\u200E\u200F\u2060", ""},
      {U"\u0085\u2028\u2029", "\n"},
      {U"\u201C\u201D", "\""},
      {U"\u00D7\u00B7\u22C5", "*"},
      {U"\u03C9\u03A9", "omega"},
      {U"\u03C7\u03A7", "chi"},
      {U"\u03BB\u039B", "lambda"},
      {U"\u03C4", "tau"},
      {U"\u03C0", "pi"},
      {U"\u03B3\u0393", "gamma"},
      {U"\u03C6\u03D5", "phi"},
      {U"\u0394\u03B4", "delta "},
      {U"\u03C3", "sigma "},
      {U"\u2609\u2299", "sun"},
      {U"\u2113", "l"},
      {U"\u211C", "Re"},
      {U"\u2111", "Im"},
      {U"\u1D63", "r"},
      {U"\u1D62\u2148\uF74E", "i"},
  }};
  for (const auto& [code_points, spelling] : spellings) {
    if (code_points.find(code_point.value) != std::u32string_view::npos) return spelling;
  }
  return code_point.bytes;
}

}  // namespace

std::string decode_text(std::string_view bytes) {
  reject_binary_formats(bytes);
  rapidjson::MemoryStream memory(bytes.data(), bytes.size());
  rapidjson::AutoUTFInputStream<unsigned, rapidjson::MemoryStream> input(memory);
  StringSink utf8;
  if (input.GetType() != rapidjson::kUTF8) {
    using Transcoder = rapidjson::Transcoder<rapidjson::AutoUTF<unsigned>, rapidjson::UTF8<>>;
    while (input.Peek() != 0 || memory.Tell() < bytes.size()) {
      if (!Transcoder::Transcode(input, utf8))
        throw BadInput(fmt::format("byte {} is not valid UTF-16 or UTF-32", memory.Tell()));
    }
    bytes = utf8.text;
  }
  if (const std::size_t offset = bytes.find('\0'); offset < bytes.find_last_not_of('\0')) {
    throw BadInput(
        fmt::format("the file is binary (a null byte at offset {}); expected text", offset));
  }
  return normalize_text(bytes);
}

std::string normalize_text(std::string_view text) {
  std::string normalized;
  normalized.reserve(text.size());
  while (!text.empty()) {
    if (text.starts_with("\r\n")) text.remove_prefix(1);
    if (text.starts_with("\x1B[")) {  // a terminal colour code
      text.remove_prefix(std::min(text.size() - 1, text.find_first_not_of("0123456789;", 2)) + 1);
      continue;
    }
    const CodePoint code_point = consume_code_point(text);
    const char32_t c = code_point.value;
    if (c < 0x80) {
      normalized += c == '\r' || c == '\n' ? '\n'
                    : c < ' ' && c != '\t' ? ' '
                                           : static_cast<char>(c);
    } else if (c >= 0xFF01 && c <= 0xFF5E) {  // full-width forms
      normalized += static_cast<char>(c - 0xFEE0);
    } else if (c >= 0x2080 && c <= 0x2089) {  // subscript digits
      normalized += static_cast<char>(c - 0x2050);
    } else {
      normalized += to_ascii(code_point);
    }
  }
  return normalized;
}

std::string to_printable(std::string_view text) {
  std::string printable;
  while (!text.empty()) {
    const auto [c, bytes] = consume_code_point(text);
    const bool is_printable = c >= ' ' && (c < 0x7F || c > 0x9F) && c != 0xFFFE && c != 0xFFFF;
    printable += is_printable ? bytes : "?";
  }
  return printable;
}

bool is_one_of(std::string_view token, std::string_view list) {
  if (token.empty()) return false;
  for (auto start = list.find(token); start < list.size(); start = list.find(token, start + 1)) {
    const std::size_t end = start + token.size();
    if ((start == 0 || list[start - 1] == ' ') && (end == list.size() || list[end] == ' '))
      return true;
  }
  return false;
}

std::optional<int> consume_integer(std::string_view& text) {
  if (text.starts_with('+')) text.remove_prefix(1);
  int value = std::numeric_limits<int>::max();
  const auto result = std::from_chars(text.data(), text.data() + text.size(), value);
  if (result.ptr == text.data()) return std::nullopt;
  text.remove_prefix(result.ptr - text.data());
  return std::max(value, -std::numeric_limits<int>::max());  // so that it can be negated
}

void require_within_limit(std::size_t count, std::size_t limit, std::string_view unit) {
  if (count > limit)
    throw BadInput(
        fmt::format("the input exceeds the limit of {} {}: found at least {}", limit, unit, count));
}

}  // namespace kerrball::check
