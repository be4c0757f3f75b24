// Values as JSON text. Every real number is a string, since JSON readers round.
#pragma once

#include <string>

#include "io/output.hpp"
#include "io/value.hpp"

namespace kerrball {

enum class JsonLayout { compact, indented };

/// Bytes that are not UTF-8 are replaced by U+FFFD.
void write_json(Output& output, const Value& value, JsonLayout layout);
std::string format_json_value(const Value& value, JsonLayout layout = JsonLayout::compact);

/// The record {re, im, radius} or {value, radius} that JSON and CSV print for a ball.
Value expand_ball(const Value& ball);

}  // namespace kerrball
