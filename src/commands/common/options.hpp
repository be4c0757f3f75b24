// A command's option table. The command line, --help, Python's keywords and the manual's option
// reference all follow from it.
#pragma once

#include <concepts>
#include <deque>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "io/value.hpp"

namespace kerrball {

enum class OptionType {
  boolean,  ///< a switch
  integer,
  integer_list,
  rational,
  rational_list,
  complex_list,
  interval,
  grid,
  choice,
  choice_list,
  string,
  input_file,
  output_file
};

/// Converts an argument, which is either command-line text or a typed value. Throws BadInput.
template <class T>
struct Parser {
  OptionType type;
  std::function<T(const Value&)> parse;
  std::vector<std::string> choices = {};
};

struct Option {
  /// "-l" or "--digits". "FILE" takes the positional arguments. Any other name without a dash is
  /// an option that only Python has.
  std::string flag;
  /// Python's name. By default the flag without its dashes: l_max for --l-max.
  std::string keyword;
  /// Stands for the value in the help.
  std::string placeholder;
  OptionType type = OptionType::string;
  std::vector<std::string> choices;
  std::string help;
  std::string group;
  /// Parsed and stored if the option is not given.
  std::string default_text;
  bool is_required = false;
  /// It is stored once for each occurrence, or for each item of a list from Python.
  bool is_repeatable = false;
  /// For an input file: whether -o may name it. See OptionTable::is_in_place().
  bool is_updatable = false;
  /// Flags that must be given with it, and flags that must not.
  std::vector<std::string> dependencies, exclusions;
  /// The name with which the library's error messages start, if it is not the keyword.
  std::string parameter;
  std::function<void(const Value&)> store;

  bool is_on_command_line() const { return flag.starts_with('-') || flag == "FILE"; }

  Option& set_parameter(std::string name);
  Option& set_keyword(std::string name);
  Option& set_default(std::string text);
  Option& mark_required();
  Option& mark_repeatable();
  Option& mark_updatable();
  Option& add_dependency(std::string other_flag);
  Option& add_exclusion(std::string other_flag);
};

/// The arguments of one call, by flag. Only a repeatable option may occur more than once.
using Arguments = std::multimap<std::string, Value>;

class OptionTable {
 public:
  /// Sets the help group of the options that follow.
  void begin_group(std::string title) { group_ = std::move(title); }

  /// `destination` is a variable that outlives the table, or a function that takes the value.
  /// Options are stored in the order in which they are added.
  template <class T, class Destination>
  Option& add(std::string_view flag, std::string_view placeholder, Parser<T> parser,
              Destination&& destination, std::string_view help) {
    Option& option = add_option(flag, placeholder, parser.type, parser.choices, help);
    if constexpr (std::invocable<Destination&, T>) {
      option.store = [parse = std::move(parser.parse), destination](const Value& value) {
        destination(parse(value));
      };
    } else {
      option.store = [parse = std::move(parser.parse), &destination](const Value& value) {
        destination = parse(value);
      };
    }
    return option;
  }

  /// "--all" sets `destination` to true. "--no-confirm" sets it to false; its keyword is confirm.
  Option& add_switch(std::string_view flag, bool& destination, std::string_view help);
  /// A switch that is read through is_given().
  Option& add_switch(std::string_view flag, std::string_view help);

  const std::deque<Option>& options() const { return options_; }
  /// Null if there is none.
  const Option* find(std::string_view flag) const;
  /// For a command that adjusts an option of a shared group. Throws std::out_of_range.
  Option& at(std::string_view flag);

  /// Validates the arguments and stores them. Throws BadInput, which names the flag.
  void load(const Arguments& arguments);
  /// Valid from the start of load().
  bool is_given(std::string_view flag) const;

  /// Throws BadInput if `path` is an input file of this call, or another of its output files.
  /// load() calls it for every output_file option; a command calls it for any other file it writes.
  void reserve_output(const std::string& flag, const std::string& path);
  /// Whether -o names an updatable input file.
  bool is_in_place() const { return is_in_place_; }

 private:
  Option& add_option(std::string_view flag, std::string_view placeholder, OptionType type,
                     const std::vector<std::string>& choices, std::string_view help);
  void validate_presence(const Option& option, const Arguments& arguments) const;

  std::string group_;
  std::deque<Option> options_;
  std::vector<std::string> given_;
  /// The flag that names each file, by its inode or, if it does not exist, its canonical path.
  std::multimap<std::string, std::string> flags_by_file_;
  bool is_in_place_ = false;
};

/// Runs `action`, and prefixes the message of a BadInput with "FLAG: ".
void run_for_flag(std::string_view flag, const std::function<void()>& action);

}  // namespace kerrball
