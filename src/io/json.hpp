// nlohmann JSON documents, for the verifier. Commands use io/value.hpp, which compiles faster.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "io/value.hpp"

namespace kerrball {

using Json = nlohmann::ordered_json;

/// Makes a Value implicitly convertible to Json.
void to_json(Json& json, const Value& value);
Value to_value(const Json& json);

/// {"re", "im", "radius"}: see DecimalBall.
Json serialize_ball(const Complex& z, long digits);
/// {"value", "radius"}, likewise.
Json serialize_real_ball(const Real& x, long digits);
/// An enclosure of the ball that serialize_ball() wrote.
Complex ball_from_json(const Json& ball);
Real real_ball_from_json(const Json& ball);

/// A number with no error bound, such as an estimate or a fit, as a string.
Json serialize_estimate(double x, int significant = 3);

/// The text of a value. Bytes that are not UTF-8 are replaced; indent -1 gives one line.
std::string format_json(const Json& value, int indent = -1);

/// A label or other plain value for a text table; "?" for null.
std::string format_cell(const Json& value);

}  // namespace kerrball
