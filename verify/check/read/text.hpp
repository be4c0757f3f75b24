// Conversion of bytes to text, and locale-independent text primitives.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace kerrball::check {

/// Converts UTF-8, UTF-16 or UTF-32 to normalised UTF-8. Throws BadInput for binary data.
std::string decode_text(std::string_view bytes);

/// Replaces line endings by '\n', and typographic signs, spaces and Greek letters by ASCII.
std::string normalize_text(std::string_view text);

/// Valid UTF-8, with '?' in place of each control character and invalid byte.
std::string to_printable(std::string_view text);

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_upper_case(char c) { return c >= 'A' && c <= 'Z'; }
constexpr bool is_lower_case(char c) { return c >= 'a' && c <= 'z'; }
constexpr bool is_letter(char c) { return is_upper_case(c) || is_lower_case(c); }

constexpr bool contains(std::string_view text, std::string_view fragment) {
  return text.find(fragment) != std::string_view::npos;
}
constexpr bool contains_any(std::string_view text, std::string_view characters) {
  return text.find_first_of(characters) != std::string_view::npos;
}
constexpr bool contains_only(std::string_view text, std::string_view characters) {
  return text.find_first_not_of(characters) == std::string_view::npos;
}

/// Whether `token` is an element of the space-separated `list`.
bool is_one_of(std::string_view token, std::string_view list);

/// Removes a leading integer from `text` and returns it. It saturates at the range of int.
std::optional<int> consume_integer(std::string_view& text);

/// Throws BadInput if `count` exceeds `limit`. `unit` is a plural noun, such as "rows".
void require_within_limit(std::size_t count, std::size_t limit, std::string_view unit);

}  // namespace kerrball::check
