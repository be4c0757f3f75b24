#include "io/json.hpp"

#include <nlohmann/json.hpp>

#include "io/json_reader.hpp"
#include "io/json_writer.hpp"

namespace kerrball {

void to_json(Json& json, const Value& value) {
  using enum Value::Kind;
  switch (value.kind()) {
    case null:
      json = nullptr;
      break;
    case boolean:
      json = value.to_bool();
      break;
    case integer:
      json = value.to_long();
      break;
    case floating_point:
      json = std::stod(value.to_string());
      break;
    case real_ball:
    case complex_ball:
      to_json(json, expand_ball(value));
      break;
    case list:
      json = Json::array();
      value.for_each([&](const Value& item) { json.emplace_back(item); });
      break;
    case record:
      json = Json::object();
      for (const Value::Field& field : value.fields()) json[field.key] = field.value;
      break;
    default:
      json = value.to_string();
  }
}

Value to_value(const Json& json) {
  if (json.is_null()) return nullptr;
  if (json.is_boolean()) return json.get<bool>();
  if (json.is_number_integer()) return json.get<long>();
  if (json.is_number()) return Value::from_text(format_json(json), Value::Kind::floating_point);
  if (json.is_string()) return json.get<std::string>();
  Value value = json.is_array() ? Value(Value::List()) : Value(Value::Record());
  for (auto item = json.begin(); item != json.end(); ++item)
    json.is_array() ? value.append(to_value(*item)) : value.set(item.key(), to_value(*item));
  return collapse_ball(value);
}

Json serialize_ball(const Complex& z, long digits) { return Value::from_ball(z, digits); }

Json serialize_real_ball(const Real& x, long digits) { return Value::from_ball(x, digits); }

Complex ball_from_json(const Json& ball) { return to_value(ball).to_printed_ball(); }

Real real_ball_from_json(const Json& ball) { return ball_from_json(ball).real(); }

std::string format_cell(const Json& value) { return to_value(value).to_string(); }

Json serialize_estimate(double x, int significant) { return Value::from_estimate(x, significant); }

std::string format_json(const Json& value, int indent) {
  return value.dump(indent, ' ', false, Json::error_handler_t::replace);
}

}  // namespace kerrball
