#include "commands/common/parsers.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/extensions.hpp"
#include "io/files.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"
#include "records/parameters.hpp"

namespace kerrball {
namespace {

bool is_string_value(const Value& value) { return value.kind() == Value::Kind::string; }

/// The two items of a list, or the two parts of a string around `separator`.
std::pair<Value, Value> split_pair(const Value& value, char separator, std::string_view expected) {
  Value::List parts;
  if (value.kind() == Value::Kind::list) parts = value.items();
  if (is_string_value(value)) {
    const std::string text = to_lower_case(value.text());
    for (const std::string_view part : split(text, separator)) parts.emplace_back(part);
  }
  if (parts.size() != 2 || parts[0] == "" || parts[1] == "")
    throw BadInput(fmt::format("{} is invalid: expected {}", quote(value.to_string()), expected));
  return {parts[0], parts[1]};
}

Grid to_grid(const Value& value) {
  const auto [n1, n2] = split_pair(value, 'x', "the point counts in sigma and x, such as 55x11");
  return {to_integer(n1), to_integer(n2)};
}

/// "1,2" is a plausible list of frequencies, but omega = 0 has no amplitudes, so "0,5" is not.
void reject_decimal_comma_after_zero(const std::string& text) {
  const std::vector<std::string_view> items = split(text, ',');
  const bool has_zero = std::any_of(items.begin(), items.end() - 1, [](std::string_view item) {
    const std::string_view last = trim(split(item, ':').back());
    return last == "0" || last == "-0";
  });
  if (has_zero && has_possible_decimal_comma(text))
    throw BadInput(quote(text) + " is ambiguous: expected a decimal point, as in 0.5");
}

}  // namespace

Parser<int> make_integer_parser(int min, int max) {
  return {OptionType::integer, [=](const Value& value) { return to_integer(value, min, max); }};
}

Parser<std::vector<int>> make_integer_list_parser(int min, int max) {
  return {OptionType::integer_list,
          [=](const Value& value) { return to_integers(value, min, max); }};
}

Parser<Rational> make_rational_parser() { return {OptionType::rational, &Value::to_rational}; }

Parser<Rational> make_positive_parser() {
  return {
      OptionType::rational, [](const Value& value) {
        Rational x = value.to_rational();
        if (x > 0) return x;
        throw BadInput(quote(value.to_string()) + " is out of range: expected a positive number");
      }};
}

Parser<std::vector<Rational>> make_rational_list_parser() {
  return {OptionType::rational_list, to_numbers};
}

Parser<std::vector<Rational>> make_rational_list_parser(int min, int max) {
  return {OptionType::rational_list, [=](const Value& value) {
            std::vector<Rational> numbers = to_numbers(value);
            for (const Rational& x : numbers) require_between(x, min, max);
            return numbers;
          }};
}

Parser<std::vector<ComplexRational>> make_complex_list_parser() {
  return {OptionType::complex_list, to_complex_numbers};
}

Parser<std::vector<ComplexRational>> make_frequency_list_parser() {
  return {OptionType::complex_list, [](const Value& value) {
            if (is_string_value(value)) reject_decimal_comma_after_zero(value.text());
            return to_complex_numbers(value);
          }};
}

Parser<Spin> make_spin_parser() {
  return {OptionType::rational, [](const Value& value) { return Spin(value.to_rational()); }};
}

Parser<std::vector<Spin>> make_spin_list_parser() { return {OptionType::rational_list, to_spins}; }

Parser<Interval> make_interval_parser(int limit) {
  return {OptionType::interval, [=](const Value& value) {
            const auto [low, high] = split_pair(value, ':', "LOW:HIGH, such as 0.1:1 or -1:0");
            Interval interval{low.to_rational(), high.to_rational()};
            if (interval.first >= interval.second)
              throw BadInput(quote(value.to_string()) + " is empty: expected LOW < HIGH");
            require_between(interval.first, -limit, limit);
            require_between(interval.second, -limit, limit);
            return interval;
          }};
}

Parser<PlotWindow> make_plot_window_parser() {
  const auto to_range = [](const Value& value) {
    const auto [first, last] = make_interval_parser(max_integer).parse(value);
    const Rational scale = std::max({abs(first), abs(last), Rational(1, max_integer)});
    if ((last - first) * max_integer >= scale) return std::pair(first.approx(), last.approx());
    throw BadInput(quote(value.to_string()) + " is too narrow: expected a relative width >= 1e-9");
  };
  return {OptionType::string, [=](const Value& value) {
            const auto [re, im] = split_pair(value, ',', "two ranges, such as -1:1.5,-2:0");
            return PlotWindow{to_range(re), to_range(im)};
          }};
}

Parser<Grid> make_grid_parser() { return {OptionType::grid, to_grid}; }

Parser<std::optional<Grid>> make_optional_grid_parser() {
  return {OptionType::grid, [](const Value& value) {
            const bool is_none = to_lower_case(trim(value.to_string())) == "none";
            return is_none ? std::nullopt : std::optional(to_grid(value));
          }};
}

Parser<std::string> make_string_parser(OptionType type) { return {type, &Value::text}; }

Parser<std::string> make_output_file_parser(std::string_view extensions) {
  return {OptionType::output_file, [supported = std::string(extensions)](const Value& value) {
            require_supported_extension(value.text(), supported);
            require_writable(value.text());
            return value.text();
          }};
}

std::vector<std::string> split_items(const Value& value) {
  std::vector<std::string> items;
  if (value.kind() == Value::Kind::list) {
    value.for_each([&](const Value& item) { items.emplace_back(trim(item.text())); });
  } else {
    for (const std::string_view item : split(value.text(), ',')) items.emplace_back(trim(item));
  }
  return items;
}

std::size_t find_choice(std::string_view text, const std::vector<std::string>& choices) {
  for (std::size_t index = 0; index < choices.size(); ++index) {
    if (to_lower_case(choices[index]) == to_lower_case(text)) return index;
  }
  throw BadInput(quote(text) + " is not one of " + join(choices, ", "));
}

Parser<std::string> make_name_parser(const std::vector<std::string>& choices) {
  return {
      OptionType::choice,
      [choices](const Value& value) { return choices[find_choice(value.to_string(), choices)]; },
      choices};
}

Parser<std::vector<std::size_t>> make_choice_list_parser(const std::vector<std::string>& choices) {
  const auto parse = [choices](const Value& value) {
    std::vector<std::size_t> indices;
    for (const std::string& item : split_items(value)) {
      const std::size_t index = find_choice(item, choices);
      if (std::ranges::count(indices, index) == 0) indices.push_back(index);
    }
    return indices;
  };
  return {OptionType::choice_list, parse, choices};
}

}  // namespace kerrball
