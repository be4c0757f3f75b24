#include "verify/check/read/json_tree.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>
#include <rapidjson/error/en.h>
#include <rapidjson/reader.h>

#include "kerrball/support/errors.hpp"
#include "kerrball/support/interrupt.hpp"
#include "kerrball/support/text.hpp"
#include "verify/check/read/limits.hpp"
#include "verify/check/read/text.hpp"

namespace kerrball::check {
namespace {

/// Removes leading white space, comment lines and Markdown fences.
std::string_view skip_json_comments(std::string_view text) {
  while (true) {
    text.remove_prefix(std::min(text.size(), text.find_first_not_of(" \t\n")));
    if (!text.starts_with("//") && !text.starts_with("```")) return text;
    text.remove_prefix(std::min(text.size(), text.find('\n')));
  }
}

// NOLINTBEGIN(readability-identifier-naming): the handler interface of RapidJSON
class JsonTreeBuilder : public rapidjson::BaseReaderHandler<rapidjson::UTF8<>, JsonTreeBuilder> {
 public:
  JsonTreeBuilder(std::string& text, const std::function<bool(std::string_view)>& keep_key)
      : text_(text), stream_(text.data()), keep_key_(keep_key) {
    // Parsing in place overwrites the text.
    for (auto i = text.find('\n'); i != std::string::npos; i = text.find('\n', i + 1))
      line_ends_.push_back(i);
  }

  JsonNode build() {
    using namespace rapidjson;
    constexpr unsigned flags = kParseInsituFlag | kParseNumbersAsStringsFlag | kParseNanAndInfFlag |
                               kParseCommentsFlag | kParseTrailingCommasFlag |
                               kParseStopWhenDoneFlag;
    Reader reader;
    while (true) {
      const std::string_view rest = skip_json_comments(text_.substr(stream_.Tell()));
      if (rest.empty()) return std::move(stack_.front());
      stream_.src_ = stream_.head_ + (text_.size() - rest.size());
      if (const ParseResult result = reader.Parse<flags>(stream_, *this); result.IsError()) {
        throw BadInput(fmt::format("line {}: invalid JSON: {}", get_line(result.Offset()),
                                   GetParseError_En(result.Code())));
      }
    }
  }

  bool Null() { return String("", 0, false); }
  bool Bool(bool value) { return value ? String("true", 4, false) : String("false", 5, false); }
  bool String(const char* text, rapidjson::SizeType size, bool /*copy*/) {
    JsonNode node = make_node(JsonNode::Kind::scalar);
    node.text = trim({text, size});
    return append(std::move(node));
  }
  bool Key(const char* text, rapidjson::SizeType size, bool /*copy*/) {
    constexpr std::size_t max_key_length = 200;
    key_ = trim({text, size}).substr(0, max_key_length);
    return true;
  }
  bool StartObject() { return open(JsonNode::Kind::object); }
  bool StartArray() { return open(JsonNode::Kind::array); }
  bool EndObject(rapidjson::SizeType /*count*/) { return close(); }
  bool EndArray(rapidjson::SizeType /*count*/) { return close(); }

 private:
  int get_line(std::size_t offset) const {
    return 1 + static_cast<int>(std::lower_bound(line_ends_.begin(), line_ends_.end(), offset) -
                                line_ends_.begin());
  }

  JsonNode make_node(JsonNode::Kind kind) {
    return {kind, get_line(stream_.Tell()), std::exchange(key_, {})};
  }

  bool append(JsonNode node) {
    if (keep_key_ && stack_.back().is_object() && !keep_key_(node.key)) return true;
    require_within_limit(++value_count_, max_json_values, "JSON values");
    stack_.back().items.push_back(std::move(node));
    return true;
  }

  bool open(JsonNode::Kind kind) {
    check_interrupt();
    require_within_limit(stack_.size(), max_json_depth, "levels of JSON");
    stack_.push_back(make_node(kind));
    return true;
  }

  bool close() {
    JsonNode node = std::move(stack_.back());
    stack_.pop_back();
    node.items.shrink_to_fit();
    return append(std::move(node));
  }

  std::string_view text_;
  rapidjson::InsituStringStream stream_;
  const std::function<bool(std::string_view)>& keep_key_;
  std::vector<std::size_t> line_ends_;
  std::vector<JsonNode> stack_{{JsonNode::Kind::array, 1}};
  std::string_view key_;
  std::size_t value_count_ = 0;
};
// NOLINTEND(readability-identifier-naming)

}  // namespace

const JsonNode* JsonNode::find_member(std::string_view name) const {
  for (const JsonNode& item : items) {
    if (item.key == name) return &item;
  }
  return nullptr;
}

bool is_json(std::string_view text) {
  text = skip_json_comments(text);
  if (!text.starts_with('{') && !text.starts_with('[')) return false;
  const std::string_view rest = skip_json_comments(text.substr(1));
  if (text[0] == '[') return contains_any(rest.substr(0, 1), "{[]");
  // Mathematica's {"l", "m", ...} has no colon.
  const std::size_t end = rest.starts_with('"') ? rest.find('"', 1) : std::string_view::npos;
  return end != std::string_view::npos && trim(rest.substr(end + 1)).starts_with(':');
}

JsonNode parse_json(std::string& text, const std::function<bool(std::string_view)>& keep_key) {
  return JsonTreeBuilder(text, keep_key).build();
}

}  // namespace kerrball::check
