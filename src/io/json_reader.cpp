#include "io/json_reader.hpp"

#include <climits>
#include <istream>
#include <utility>
#include <vector>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "io/json.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball {
namespace {

/// A handler for nlohmann's SAX interface, which dictates the names of the public functions.
class ValueBuilder {
 public:
  ValueBuilder(const JsonFilter& filter, std::string error_prefix)
      : filter_(filter), error_prefix_(std::move(error_prefix)) {}

  Value take_document() { return std::move(document_); }

  bool null() { return add_value(nullptr); }
  bool boolean(bool value) { return add_value(value); }
  bool number_integer(long value) { return add_value(value); }
  bool number_unsigned(unsigned long value) {
    return value <= LONG_MAX ? add_value(value) : number_float(0, std::to_string(value));
  }
  bool number_float(double /*value*/, const std::string& text) {
    return add_value(Value::from_text(text, Value::Kind::floating_point));
  }
  bool string(std::string& text) { return add_value(std::move(text)); }
  bool binary(Json::binary_t& /*bytes*/) { return add_value(nullptr); }
  bool start_object(std::size_t /*size*/) { return open_container(Value::Record()); }
  bool start_array(std::size_t /*size*/) { return open_container(Value::List()); }
  bool end_object() { return close_container(); }
  bool end_array() { return close_container(); }
  bool key(std::string& text) {
    open_.back().key = std::move(text);
    return true;
  }
  bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                   const Json::exception& error) {
    const std::string_view message = error.what();  // "[json.exception.NAME] description"
    throw BadInput(error_prefix_ + "invalid JSON: " + quote(message.substr(message.find(' ') + 1)));
  }

 private:
  bool open_container(Value container) {
    // Values are copied and destroyed recursively, and set() is linear in the number of keys.
    constexpr std::size_t max_depth = 9;
    if (open_.size() == max_depth) {
      throw BadInput(
          fmt::format("{}JSON is nested too deeply: over {} levels", error_prefix_, max_depth));
    }
    open_.push_back({"", std::move(container)});
    return true;
  }

  bool close_container() {
    const Value container = std::move(open_.back().value);
    open_.pop_back();
    return add_value(collapse_ball(container));
  }

  bool add_value(Value value) {
    constexpr std::size_t max_keys = 1000;
    if (open_.empty()) {
      document_ = std::move(value);
      return true;
    }
    if (filter_ && !filter_(static_cast<int>(open_.size()), open_.front().key, value)) return true;
    auto& [pending_key, container] = open_.back();
    if (container.kind() == Value::Kind::list) {
      container.append(std::move(value));
    } else if (container.fields().size() < max_keys) {
      container.set(pending_key, std::move(value));
    } else {
      throw BadInput(
          fmt::format("{}a JSON object is too large: over {} keys", error_prefix_, max_keys));
    }
    return true;
  }

  const JsonFilter& filter_;
  std::string error_prefix_;
  /// Each unfinished container, with the key of the value that is being parsed in it.
  std::vector<Value::Field> open_;
  Value document_;
};

}  // namespace

Value parse_json_value(std::string_view text, const JsonFilter& filter) {
  ValueBuilder builder(filter, "");
  Json::sax_parse(text, &builder);
  return builder.take_document();
}

Value read_json_value(InputFile& file, const JsonFilter& filter) {
  ValueBuilder builder(filter, quote(file.path()) + ": ");
  std::istream stream(&file);
  Json::sax_parse(stream, &builder);
  return builder.take_document();
}

Value collapse_ball(const Value& value) {
  using enum Value::Kind;
  const auto has_string = [&](std::string_view key) { return value[key].kind() == string; };
  if (value.kind() != record || !has_string("radius")) return value;
  const std::string& radius = value["radius"].text();
  if (value.fields().size() == 2 && has_string("value"))
    return Value::from_decimal({value["value"].text(), "0", radius}, real_ball);
  if (value.fields().size() == 3 && has_string("re") && has_string("im"))
    return Value::from_decimal({value["re"].text(), value["im"].text(), radius}, complex_ball);
  return value;
}

}  // namespace kerrball
