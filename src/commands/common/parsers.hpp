// Parsers for option tables. Each accepts command-line text ("2:5", "0.7", "55x11") and typed
// values: numbers, and lists of numbers or of such texts. Lists keep their order and drop repeats.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "commands/common/options.hpp"
#include "io/lists.hpp"
#include "kerrball/collocation/problem.hpp"
#include "kerrball/kerr/spin.hpp"

namespace kerrball {

using Interval = std::pair<Rational, Rational>;
using PlotWindow = std::array<std::pair<double, double>, 2>;

Parser<int> make_integer_parser(int min, int max);
Parser<std::vector<int>> make_integer_list_parser(int min = -max_integer, int max = max_integer);
Parser<Rational> make_rational_parser();
Parser<Rational> make_positive_parser();
Parser<std::vector<Rational>> make_rational_list_parser();
Parser<std::vector<Rational>> make_rational_list_parser(int min, int max);
Parser<std::vector<ComplexRational>> make_complex_list_parser();
/// As make_complex_list_parser(), but rejects a decimal comma after 0, as in "0,5".
Parser<std::vector<ComplexRational>> make_frequency_list_parser();
Parser<Spin> make_spin_parser();
Parser<std::vector<Spin>> make_spin_list_parser();
/// "LOW:HIGH" or two numbers, with -limit <= LOW < HIGH <= limit.
Parser<Interval> make_interval_parser(int limit);
/// "-1:1.5,-2:0" or two intervals: the ranges of Re and Im.
Parser<PlotWindow> make_plot_window_parser();
/// "55x11" or two integers.
Parser<Grid> make_grid_parser();
/// The same, or "none".
Parser<std::optional<Grid>> make_optional_grid_parser();
/// `type` is string, input_file or output_file.
Parser<std::string> make_string_parser(OptionType type = OptionType::string);
/// A writable path whose extension names no format but those in `extensions`, such as ".xml".
Parser<std::string> make_output_file_parser(std::string_view extensions);

/// Comma-separated items without surrounding whitespace, or a list of strings.
std::vector<std::string> split_items(const Value& value);
/// The index of `text` in `choices`, in any letter case. Throws BadInput, which lists them.
std::size_t find_choice(std::string_view text, const std::vector<std::string>& choices);

/// Returns the index of the choice as a T: list the choices of an enum in its order.
template <class T>
Parser<T> make_choice_parser(const std::vector<std::string>& choices) {
  return {OptionType::choice,
          [choices](const Value& value) {
            return static_cast<T>(find_choice(value.to_string(), choices));
          },
          choices};
}

/// One of `choices`, in its own letter case.
Parser<std::string> make_name_parser(const std::vector<std::string>& choices);

/// One of `values`, by its to_string().
template <class Enum>
Parser<Enum> make_enum_parser(std::initializer_list<Enum> values) {
  std::vector<std::string> choices;
  choices.reserve(values.size());
  for (const Enum value : values) choices.emplace_back(to_string(value));
  return {OptionType::choice,
          [choices, enumerators = std::vector(values)](const Value& value) {
            return enumerators[find_choice(value.to_string(), choices)];
          },
          choices};
}

/// Several of `choices`, without repeats, as indices.
Parser<std::vector<std::size_t>> make_choice_list_parser(const std::vector<std::string>& choices);

}  // namespace kerrball
