// A JSON document whose numbers keep their text, and whose values keep their line numbers.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace kerrball::check {

struct JsonNode {
  enum class Kind { scalar, array, object };

  Kind kind = Kind::scalar;
  int line = 0;
  /// Its key, if it is a member of an object.
  std::string_view key = {};
  /// Of a scalar. Empty for null.
  std::string_view text = {};
  std::vector<JsonNode> items = {};

  bool is_scalar() const { return kind == Kind::scalar; }
  bool is_array() const { return kind == Kind::array; }
  bool is_object() const { return kind == Kind::object; }
  /// Null if there is no such member.
  const JsonNode* find_member(std::string_view name) const;
};

/// Whether the text starts as JSON does, after any comment lines or a Markdown fence.
bool is_json(std::string_view text);

/// Returns an array of the top-level values: several for JSON Lines. The nodes point into `text`,
/// which is modified. Members whose key fails `keep_key` are skipped. Throws BadInput.
JsonNode parse_json(std::string& text, const std::function<bool(std::string_view)>& keep_key = {});

}  // namespace kerrball::check
