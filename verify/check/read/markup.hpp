// Conversion of LaTeX and Markdown markup to plain text.
#pragma once

#include <string>
#include <string_view>

namespace kerrball::check {

/// Removes the bracketed group that starts `text`, after any white space, and returns its contents.
/// Removes nothing if there is none.
std::string_view consume_group(std::string_view& text, char open = '{', char close = '}');

/// Removes and returns the command name that starts `text`, which follows a backslash.
std::string_view consume_command(std::string_view& text);

/// Removes fonts, rules, spacing, footnotes and math delimiters: "$\mathrm{Re}\,\omega$" is "Re
/// omega".
std::string to_plain_text(std::string_view markup);

/// Also converts a typeset number, such as 0.532\,600 - 8.1\times10^{-2}\,i, to the syntax of
/// parse_number().
std::string to_plain_cell(std::string_view markup);

}  // namespace kerrball::check
