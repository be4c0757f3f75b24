#include "verify/check/schema/labels.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"
#include "verify/check/read/table.hpp"
#include "verify/check/read/text.hpp"

namespace kerrball::check {
namespace {

constexpr std::size_t max_label_text_length = 200;

bool is_possible_mode(Labels labels) {
  labels.emplace(sense_key, 1);
  return abs(labels['s']) <= 2 && labels['l'] >= std::max(abs(labels['s']), abs(labels['m'])) &&
         labels['n'] >= 0 && abs(labels[sense_key]) == 1;
}

/// Splits adjacent digits in every possible way.
void split_digits(std::string_view text, std::string_view order, Labels labels,
                  std::vector<Labels>& readings) {
  constexpr std::size_t max_digit_count = 3;
  if (order.empty() || text.empty()) {
    if (order.empty() && text.empty() && is_possible_mode(labels)) readings.push_back(labels);
    return;
  }
  const bool is_negative = text[0] == '-' || text[0] == 'm';
  if (is_negative || text[0] == '+') text.remove_prefix(1);
  int value = 0;
  for (std::size_t i = 0; i < std::min(text.size(), max_digit_count) && is_digit(text[i]); ++i) {
    value = 10 * value + (text[i] - '0');
    if (is_negative && value == 0) return;
    labels[order[0]] = is_negative ? -value : value;
    split_digits(text.substr(i + 1), order.substr(1), labels, readings);
    if (value == 0) return;
  }
}

std::vector<Labels> split_at_delimiters(std::string_view delimiters, std::string_view text,
                                        std::string_view order) {
  Labels labels;
  for (const char letter : order) {
    const bool is_negative = text.starts_with('m');
    if (is_negative) text.remove_prefix(1);
    const auto value = consume_integer(text);
    const std::size_t gap = std::min(text.size(), text.find_first_not_of(delimiters));
    if (!value || (gap == 0 && !text.empty())) return {};
    labels[letter] = is_negative ? -*value : *value;
    text.remove_prefix(gap);
  }
  if (!text.empty() || (order.size() > 3 && !is_possible_mode(labels))) return {};
  return {labels};
}

/// The real number that starts `text`. Nothing for a range such as 2:4, or for other text.
std::optional<Rational> parse_leading_number(std::string_view text) {
  text = trim(text.substr(0, max_label_text_length));
  std::size_t end = text.find_first_of(" \t,;|)]\"");
  if (end < text.size() - 1 && text[end] == ',' && is_digit(text[end + 1]))  // a decimal comma
    end = text.find_first_of(" \t,;|)\"", end + 1);
  text = text.substr(0, end);
  if (text.ends_with('.') || text.ends_with(':')) text.remove_suffix(1);  // punctuation
  if (text.ends_with('M')) text.remove_suffix(1);                         // a = 0.7M
  try {
    const auto number = parse_number(text);
    return number && number->im.value == 0 ? std::optional(number->re.value) : std::nullopt;
  } catch (const BadInput&) {
    return std::nullopt;  // a comment may contain any number
  }
}

/// From the two sides of (l,m,n) = (2,2,0).
Labels parse_tuple_equation(std::string_view left, std::string_view right) {
  constexpr std::size_t max_length = 40;
  left.remove_prefix(left.size() - std::min(left.size(), max_length));
  std::string order(left.substr(left.rfind('(') + 1));
  if (const std::size_t ell = order.find("ell"); ell < order.size()) order.erase(ell, 2);
  std::erase_if(order, [](char c) { return c == ' ' || c == ',' || c == ')'; });
  if (!contains_only(order, "slmn") || !contains(order, "l")) return {};
  right = right.substr(0, max_length);
  const auto readings =
      list_packed_readings(right.substr(0, right.find_first_of(")=")), order.substr(0, 4));
  return readings.size() == 1 ? readings.front() : Labels();
}

}  // namespace

std::vector<Labels> list_packed_readings(std::string_view text, std::string_view order) {
  if (text.size() > max_label_text_length) return {};
  std::string lower = to_lower_case(text);
  const auto terms = parse_caption(text);
  if (Labels labels(terms.begin(), terms.end()); labels.contains('l')) {
    if (lower.starts_with("schwarzschild")) labels.emplace('a', 0);
    return {labels};
  }
  std::erase_if(lower, [](char c) { return contains("()[]{}'\"", {&c, 1}); });
  if (order.ends_with(sense_key) && (lower.ends_with('+') || lower.ends_with('-'))) lower += '1';
  text = trim(lower);
  if (text.ends_with(".0")) text.remove_suffix(2);  // from a floating-point column
  if (std::string_view rest = text; !text.empty() && is_letter(text[0])) {
    const Labels labels = consume_lettered_labels(rest);
    if (labels.contains('l') && rest.empty()) return {labels};
    const std::size_t gap = text.find_first_of("_ ");
    if (gap < text.size() && is_one_of(text.substr(0, gap), "qnm omega w mode kerr"))
      text.remove_prefix(gap + 1);
  }
  std::vector<Labels> readings = split_at_delimiters(",;_ /", text, order);
  if (readings.empty()) split_digits(text, order, {}, readings);
  return readings.empty() ? split_at_delimiters("-.", text, order) : readings;
}

std::optional<Labels> parse_packed_labels(std::string_view text, std::string_view order) {
  const std::vector<Labels> readings = list_packed_readings(text, order);
  if (readings.size() > 1) {
    throw BadInput(fmt::format("the label {} is ambiguous: {} or {}; separate its numbers with _",
                               quote(text), format_labels(readings[0]),
                               format_labels(readings[1])));
  }
  return readings.empty() ? std::nullopt : std::optional(readings.front());
}

Labels consume_lettered_labels(std::string_view& text) {
  Labels labels;
  for (std::string_view rest = text; contains_any(rest.substr(0, 1), "slmn");) {
    const char letter = rest[0];
    rest.remove_prefix(1);
    const bool is_signed = letter == 'm' || letter == 's';
    const bool is_negative = is_signed && rest.starts_with('m');
    if (is_negative || rest.starts_with('=')) rest.remove_prefix(1);
    const auto value = consume_integer(rest);
    // m1.5 and l-2 are not labels.
    const bool is_decimal = rest.size() > 1 && rest[0] == '.' && is_digit(rest[1]);
    if (!value || is_decimal || (*value < 0 && (is_negative || !is_signed))) break;
    labels[letter] = is_negative ? -*value : *value;
    text = rest;
    rest.remove_prefix(std::min(rest.size(), rest.find_first_not_of("_, ")));
  }
  return labels;
}

std::vector<std::pair<char, Rational>> parse_caption(std::string_view text) {
  if (const auto labels = parse_dataset_path(text)) return {labels->begin(), labels->end()};
  std::vector<std::pair<char, Rational>> terms;
  for (std::size_t equals = text.find('='); equals < text.size(); equals = text.find('=')) {
    const std::string_view left = trim(text.substr(0, equals));
    const std::string_view key = left.substr(left.find_last_of(" \t,;:|([\"") + 1);
    text.remove_prefix(equals + 1);
    if (left.ends_with(')')) {
      for (const auto& term : parse_tuple_equation(left, text)) terms.emplace_back(term);
    }
    const bool is_spin = is_one_of(key, "a a/M chi");
    if (!is_spin && !is_one_of(key, "s l ell m n")) continue;
    // In l = m = 2, the value of l follows the m.
    const std::size_t next = text.substr(0, 6).find('=');
    const bool is_chain = next < text.size() && is_one_of(trim(text.substr(0, next)), "l m n ell");
    const auto value = parse_leading_number(is_chain ? text.substr(next + 1) : text);
    if (!value || (!is_spin && !value->is_integer()) || (key == "s" && abs(*value) > 2)) continue;
    terms.emplace_back(is_spin ? 'a' : key.back(), *value);
  }
  return terms;
}

std::optional<Labels> parse_dataset_path(std::string_view text) {
  if (!contains(text, "/{")) return std::nullopt;
  text.remove_prefix(text.find("/{"));
  Labels labels;
  const auto consume_label = [&](std::string_view prefix, char key) {
    if (!text.starts_with(prefix)) return false;
    text.remove_prefix(prefix.size());
    const std::optional<int> value = consume_integer(text);
    labels[key] = value.value_or(0);
    return value.has_value();
  };
  const bool is_valid =
      consume_label("/{", 'l') && consume_label(",", 'm') &&
      (consume_label(",{", 'n') ? consume_label(",", member_key) : consume_label(",", 'n'));
  return is_valid && text.starts_with('}') ? std::optional(labels) : std::nullopt;
}

void override_labels(Labels& labels, const Labels& overrides) {
  for (const auto& [key, value] : overrides) labels[key] = value;
}

std::string format_labels(const Labels& labels) {
  std::string text;
  for (const char key : std::string_view("slmnp")) {
    if (labels.contains(key)) text += key + labels.at(key).to_string();
  }
  if (labels.contains('a')) text += (text.empty() ? "a=" : "_a=") + labels.at('a').to_string();
  return text;
}

}  // namespace kerrball::check
