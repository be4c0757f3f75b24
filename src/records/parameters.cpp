#include "records/parameters.hpp"

#include <algorithm>
#include <cctype>

#include <fmt/format.h>

#include "io/report.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"
#include "records/extra_rows.hpp"

namespace kerrball {
namespace {

/// One shell word on one line.
std::string quote_for_shell(const std::string& text) {
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 || std::string_view("+-/.,:_").find(c) != std::string_view::npos;
  };
  if (!text.empty() && std::ranges::all_of(text, is_plain)) return text;
  std::string word = "'";
  for (const unsigned char c : text)
    word += c == '\'' ? "'\\''" : std::string(1, std::iscntrl(c) != 0 ? ' ' : static_cast<char>(c));
  return word + "'";
}

}  // namespace

std::vector<Spin> to_spins(const Value& value) {
  if (value.kind() == Value::Kind::string && has_possible_decimal_comma(value.text())) {
    throw BadInput(quote(value.text()) +
                   " is ambiguous: expected a decimal point, as in 0.7 or the list 0.0,1.0");
  }
  std::vector<Spin> spins;
  for (Rational& a : to_numbers(value)) spins.emplace_back(std::move(a));
  return spins;
}

std::string format_list(const std::vector<Spin>& spins) {
  std::vector<Rational> values;
  values.reserve(spins.size());
  for (const Spin& a : spins) values.push_back(a.exact());
  return format_list(values);
}

Value serialize_request(const ModeRequest& request) {
  const LabelRanges& labels = request.labels;
  Value parameters = {
      {"s", format_list(labels.s)}, {"l", format_list(labels.l)}, {"m", format_list(labels.m)}};
  if (labels.q.empty()) {
    parameters.update({{"n", format_list(labels.n)}, {"branch", to_string(labels.branch)}});
  } else {
    parameters.set("q", format_list(labels.q));
  }
  parameters.update({{"a", format_list(request.spins)}, {"digits", request.proof.digits}});
  if (request.proof.method) parameters.set("method", to_string(*request.proof.method));
  return parameters;
}

Value serialize_request(const ModeRequest& request, const ModeExtras& extras) {
  Value parameters = serialize_request(request);
  parameters.update(serialize_extras(extras));
  return parameters;
}

ModeRequest deserialize_request(const Value& parameters) try {
  const auto read_list = [&](const char* key) { return to_integers(parameters.at(key)); };
  ModeRequest request{{read_list("s"), read_list("l"), read_list("m")},
                      to_spins(parameters.at("a")),
                      {parameters.at("digits").to_long()}};
  if (parameters.contains("q")) {
    request.labels.q = read_list("q");
  } else {
    request.labels.n = read_list("n");
    request.labels.branch = parse_branch(parameters.at("branch").text());
  }
  if (parameters.contains("method"))
    request.proof.method = parse_method(parameters["method"].text());
  return request;
} catch (const BadInput& error) {
  throw BadInput(fmt::format("invalid parameters: {}", error.what()));
}

std::string format_flags(const Value& parameters) {
  std::vector<std::string> tokens;
  for (const auto& [key, value] : parameters.fields()) {
    std::string flag = (key.size() == 1 ? "-" : "--") + key;
    std::ranges::replace(flag, '_', '-');
    const auto add_argument = [&](const Value& item) {
      tokens.push_back(flag);
      if (item != true) tokens.push_back(quote_for_shell(item.to_string()));
    };
    if (value.kind() == Value::Kind::list) {
      value.for_each(add_argument);
    } else {
      add_argument(value);
    }
  }
  return join(tokens, " ");
}

void require_known_format(const Value& format, const std::string& path) {
  if (format == file_format_version) return;
  throw BadInput(fmt::format("{} has format {}: expected format {}", quote(path),
                             format.kind() == Value::Kind::integer ? format.to_string() : "?",
                             file_format_version));
}

void require_same_parameters(const Value& found, const Value& expected, const std::string& path) {
  const auto describe_setting = [](const Value& parameters, const std::string& key) {
    if (!parameters.contains(key)) return "no " + key;
    return quote(format_flags({{key, parameters[key]}}));
  };
  for (const Value* parameters : {&expected, &found}) {
    for (const auto& [key, value] : parameters->fields()) {
      if (found.contains(key) && expected.contains(key) && found[key] == expected[key]) continue;
      throw BadInput(fmt::format("{} was written with other parameters: found {}, expected {}",
                                 quote(path), describe_setting(found, key),
                                 describe_setting(expected, key)));
    }
  }
}

}  // namespace kerrball
