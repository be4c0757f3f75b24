// JSON text as values. An object with exactly the keys of a ball becomes a ball.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "io/input_file.hpp"
#include "io/value.hpp"

namespace kerrball {

/// Receives each value as soon as it is complete, with its depth and the top-level key above it.
/// It returns false to drop the value from the document.
using JsonFilter = std::function<bool(int depth, const std::string& top_key, const Value& value)>;

/// Throws BadInput on a syntax error, and on nesting deeper than in any file of kerrball.
Value parse_json_value(std::string_view text, const JsonFilter& filter = nullptr);

/// As parse_json_value(); its own errors name the file.
Value read_json_value(InputFile& file, const JsonFilter& filter);

/// The inverse of expand_ball(). Any other value is returned unchanged.
Value collapse_ball(const Value& value);

}  // namespace kerrball
