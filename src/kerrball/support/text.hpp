// String utilities.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace kerrball {

/// Quotes `text` for a one-line message. Control characters become '?'; long text is truncated.
std::string quote(std::string_view text);
/// Removes leading and trailing whitespace.
std::string_view trim(std::string_view text);
/// Returns the fields between separators, including empty ones.
std::vector<std::string_view> split(std::string_view text, char separator);
std::string join(const std::vector<std::string>& fields, std::string_view separator);
/// Converts ASCII letters only.
std::string to_lower_case(std::string_view text);

}  // namespace kerrball
