#include "io/json_writer.hpp"

#include <algorithm>

#include <nlohmann/json.hpp>

#include "io/json.hpp"

namespace kerrball {
namespace {

void write_json_string(Output& output, const std::string& text) {
  const auto needs_escape = [](char c) { return c < ' ' || c > '~' || c == '"' || c == '\\'; };
  output.write(std::ranges::any_of(text, needs_escape) ? format_json(text) : '"' + text + '"');
}

/// `line_start` is a newline and the indentation of `value`; it is empty in the compact layout.
void write_json_node(Output& output, const Value& value, const std::string& line_start) {
  using enum Value::Kind;
  const Value::Kind kind = value.kind();
  if (kind == null) return output.write("null");
  if (kind == boolean || kind == integer || kind == floating_point)
    return output.write(value.to_string());
  if (value.is_ball()) return write_json_node(output, expand_ball(value), line_start);
  if (kind != list && kind != record) return write_json_string(output, value.to_string());

  const std::string item_start = line_start.empty() ? "" : line_start + " ";
  bool has_items = false;
  const auto begin_item = [&] {
    if (std::exchange(has_items, true)) output.write(",");
    output.write(item_start);
  };
  output.write(kind == list ? "[" : "{");
  if (kind == list) {
    value.for_each([&](const Value& item) {
      begin_item();
      write_json_node(output, item, item_start);
    });
  } else {
    for (const Value::Field& field : value.fields()) {
      begin_item();
      write_json_string(output, field.key);
      output.write(line_start.empty() ? ":" : ": ");
      write_json_node(output, field.value, item_start);
    }
  }
  if (has_items) output.write(line_start);
  output.write(kind == list ? "]" : "}");
}

}  // namespace

void write_json(Output& output, const Value& value, JsonLayout layout) {
  write_json_node(output, value, layout == JsonLayout::indented ? "\n" : "");
}

std::string format_json_value(const Value& value, JsonLayout layout) {
  Output output;
  write_json(output, value, layout);
  return output.take_text();
}

Value expand_ball(const Value& ball) {
  const DecimalBall& decimal = ball.decimal();
  if (ball.kind() == Value::Kind::real_ball)
    return {{"value", decimal.re}, {"radius", decimal.radius}};
  return {{"re", decimal.re}, {"im", decimal.im}, {"radius", decimal.radius}};
}

}  // namespace kerrball
