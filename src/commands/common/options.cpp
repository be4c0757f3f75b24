#include "commands/common/options.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <filesystem>
#include <stdexcept>

#include <fmt/format.h>

#include "io/files.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball {
namespace {

/// Equal for two paths of the same file, whether or not it exists yet.
std::string identify_file(const std::string& path) {
  if (struct stat status{}; stat(path.c_str(), &status) == 0)
    return fmt::format("{}:{}", status.st_dev, status.st_ino);
  std::error_code error;
  const std::filesystem::path canonical = std::filesystem::weakly_canonical(
      std::filesystem::absolute(resolve_symlinks(path), error), error);
  return error ? path : canonical.string();
}

std::vector<Value> collect_values(const Option& option, const Arguments& arguments) {
  std::vector<Value> values;
  for (auto [entry, end] = arguments.equal_range(option.flag); entry != end; ++entry) {
    if (option.is_repeatable && entry->second.kind() == Value::Kind::list) {
      entry->second.for_each([&](const Value& item) { values.push_back(item); });
    } else {
      values.push_back(entry->second);
    }
  }
  return values;
}

}  // namespace

Option& Option::set_parameter(std::string name) {
  parameter = std::move(name);
  return *this;
}

Option& Option::set_keyword(std::string name) {
  keyword = std::move(name);
  return *this;
}

Option& Option::set_default(std::string text) {
  default_text = std::move(text);
  return *this;
}

Option& Option::mark_required() {
  is_required = true;
  return *this;
}

Option& Option::mark_repeatable() {
  is_repeatable = true;
  return *this;
}

Option& Option::mark_updatable() {
  is_updatable = true;
  return *this;
}

Option& Option::add_dependency(std::string other_flag) {
  dependencies.push_back(std::move(other_flag));
  return *this;
}

Option& Option::add_exclusion(std::string other_flag) {
  exclusions.push_back(std::move(other_flag));
  return *this;
}

Option& OptionTable::add_option(std::string_view flag, std::string_view placeholder,
                                OptionType type, const std::vector<std::string>& choices,
                                std::string_view help) {
  if (find(flag) != nullptr) throw std::logic_error(fmt::format("{} is declared twice", flag));
  Option& option = options_.emplace_back();
  option.flag = flag;
  option.keyword = flag == "FILE"
                       ? "files"
                       : flag.substr(flag.starts_with("--no-") ? 5 : flag.find_first_not_of('-'));
  std::ranges::replace(option.keyword, '-', '_');
  option.placeholder = placeholder;
  option.type = type;
  option.choices = choices;
  option.help = help;
  option.group = group_;
  return option;
}

Option& OptionTable::add_switch(std::string_view flag, std::string_view help) {
  return add_option(flag, "", OptionType::boolean, {}, help);
}

Option& OptionTable::add_switch(std::string_view flag, bool& destination, std::string_view help) {
  Option& option = add_switch(flag, help);
  option.store = [&destination, setting = !flag.starts_with("--no-")](const Value&) {
    destination = setting;
  };
  return option;
}

const Option* OptionTable::find(std::string_view flag) const {
  const auto option = std::ranges::find(options_, flag, &Option::flag);
  return option == options_.end() ? nullptr : &*option;
}

Option& OptionTable::at(std::string_view flag) {
  const auto option = std::ranges::find(options_, flag, &Option::flag);
  if (option == options_.end()) throw std::out_of_range(fmt::format("{} is not declared", flag));
  return *option;
}

bool OptionTable::is_given(std::string_view flag) const {
  return std::ranges::find(given_, flag) != given_.end();
}

void OptionTable::validate_presence(const Option& option, const Arguments& arguments) const {
  if (!is_given(option.flag)) {
    if (option.is_required) throw BadInput(option.flag + " is required");
    return;
  }
  if (const std::size_t count = arguments.count(option.flag); count > 1 && !option.is_repeatable)
    throw BadInput(fmt::format("{} is given {} times: expected it once", option.flag, count));
  for (const std::string& other : option.dependencies) {
    if (!is_given(other)) throw BadInput(fmt::format("{} requires {}", option.flag, other));
  }
  for (const std::string& other : option.exclusions) {
    if (is_given(other))
      throw BadInput(fmt::format("{} cannot be combined with {}", option.flag, other));
  }
}

void OptionTable::load(const Arguments& arguments) {
  for (const Option& option : options_) {
    if (arguments.contains(option.flag)) given_.push_back(option.flag);
  }
  for (const Option& option : options_) {
    validate_presence(option, arguments);
    if (option.type != OptionType::input_file) continue;
    run_for_flag(option.flag, [&] {
      for (const Value& path : collect_values(option, arguments))
        flags_by_file_.emplace(identify_file(path.text()), option.flag);
    });
  }
  for (const Option& option : options_) {
    std::vector<Value> values = collect_values(option, arguments);
    if (values.empty() && !option.default_text.empty()) values.emplace_back(option.default_text);
    for (const Value& value : values) {
      if (option.store) run_for_flag(option.flag, [&] { option.store(value); });
      if (option.type == OptionType::output_file) reserve_output(option.flag, value.text());
    }
  }
}

void OptionTable::reserve_output(const std::string& flag, const std::string& path) {
  if ((flag == "-o" && path == "-") || is_device_or_pipe(path)) return;
  const std::string identity = identify_file(path);
  for (auto [entry, end] = flags_by_file_.equal_range(identity); entry != end; ++entry) {
    const Option& other = at(entry->second);
    if (flag == "-o" && other.is_updatable) {
      is_in_place_ = true;
      continue;
    }
    throw BadInput(fmt::format(
        "{}: {} is the same file as the {} of {}: expected a different path", flag, quote(path),
        other.type == OptionType::input_file ? "input" : "output", other.flag));
  }
  flags_by_file_.emplace(identity, flag);
}

void run_for_flag(std::string_view flag, const std::function<void()>& action) {
  try {
    action();
  } catch (const BadInput& error) {
    throw BadInput(fmt::format("{}: {}", flag, error.what()));
  }
}

}  // namespace kerrball
