#include "records/mode_rows.hpp"

#include <fmt/format.h>

#include "io/csv.hpp"
#include "io/json_writer.hpp"
#include "io/lists.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball {

Value serialize_label(const ModeLabel& label, const Spin& a) {
  return {{"s", label.s},
          {"l", label.l},
          {"m", label.m},
          {"n", label.n},
          {"q", get_paper_index(label, a)},
          {"branch", to_string(to_rotation_branch(label, a).branch)},
          {"a", a.exact()},
          {"member", label.member}};
}

ModeLabel deserialize_label(const Value& row) {
  const auto read_index = [&](const char* key) {
    const Value& index = row.at(key);
    if (index.kind() == Value::Kind::integer) return to_integer(index);
    throw BadInput(
        fmt::format("{} is {}: expected an integer", key, quote(format_json_value(index))));
  };
  return {read_index("s"),
          read_index("l"),
          read_index("m"),
          read_index("n"),
          parse_branch(row.at("branch").text()),
          read_index("member")};
}

Value serialize_enclosure(const std::optional<KerrEnclosure>& enclosure, long digits) {
  if (!enclosure) return {{"omega", nullptr}, {"A", nullptr}, {"method", nullptr}};
  return {{"omega", Value::from_ball(enclosure->omega(), digits)},
          {"A", Value::from_ball(enclosure->separation(), digits)},
          {"method", to_string(enclosure->method())}};
}

Value serialize_mode(const ModeResult& mode, long digits) {
  Value row = serialize_label(mode.label, mode.a);
  row.update(serialize_enclosure(mode.enclosure, digits));
  row.set("cause", mode.enclosure ? Value() : mode.cause);
  return row;
}

std::vector<std::string> list_mode_columns() {
  std::vector<std::string> columns = {"s", "l", "m", "n", "q", "branch", "a", "member"};
  append_ball_columns(columns, "omega");
  append_ball_columns(columns, "A");
  columns.insert(columns.end(), {"method", "cause"});
  return columns;
}

}  // namespace kerrball
