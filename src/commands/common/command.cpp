#include "commands/common/command.hpp"

#include <algorithm>
#include <array>
#include <cctype>

#include <fmt/format.h>

#include "commands/common/parsers.hpp"
#include "io/extensions.hpp"
#include "io/files.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball {

#define KERRBALL_COMMAND(name) CommandDefinition define_##name##_command();
#include "command_list.inc"
#undef KERRBALL_COMMAND

namespace {

Value serialize_option(const Option& option) {
  constexpr std::array type_names = {
      "switch", "integer", "integer list", "number", "number list", "complex list", "interval",
      "grid",   "choice",  "choice list",  "string", "input file",  "output file"};
  return {{"flag", option.is_on_command_line() ? option.flag : Value()},
          {"keyword", option.keyword},
          {"placeholder", option.placeholder},
          {"type", type_names.at(static_cast<std::size_t>(option.type))},
          {"choices", option.choices},
          {"help", option.help},
          {"group", option.group},
          {"default", Value::from_nonempty(option.default_text)},
          {"required", option.is_required},
          {"repeatable", option.is_repeatable},
          {"requires", option.dependencies},
          {"excludes", option.exclusions}};
}

/// Replaces each flag by its keyword, except in quoted text.
std::string replace_flags(const std::string& message, const OptionTable& options) {
  const auto is_flag_character = [](unsigned char c) { return std::isalnum(c) != 0 || c == '-'; };
  std::string result;
  for (std::size_t start = 0, end = 0; start < message.size(); start = end) {
    end = start;
    while (end < message.size() && is_flag_character(message[end])) ++end;
    const bool opens_quote = message[start] == '\'' && (start == 0 || message[start - 1] == ' ');
    if (opens_quote) end = std::min(message.find('\'', start + 1), message.size() - 1) + 1;
    end = std::max(end, start + 1);
    const std::string token = message.substr(start, end - start);
    const Option* option = options.find(token);
    result += option == nullptr ? token : option->keyword;
    if (option != nullptr && token.starts_with("--no-")) result += "=False";
  }
  return result;
}

}  // namespace

void require_lossless_update(const CommandContext& context, const std::vector<Format>& formats) {
  if (!context.options.is_in_place()) return;
  const OutputFile& output = context.output.value();
  if (std::ranges::count(formats, output.format) > 0) return;
  throw BadInput("-o: " + quote(output.path) +
                 " is an input file, and would be replaced by a format that cannot be read back: "
                 "expected another path, or --format json");
}

const std::vector<CommandDefinition>& list_commands() {
  static const std::vector<CommandDefinition> commands = [] {
    std::vector<CommandDefinition> definitions;
#define KERRBALL_COMMAND(name) definitions.push_back(define_##name##_command());
#include "command_list.inc"
#undef KERRBALL_COMMAND
    std::ranges::sort(definitions, {}, &CommandDefinition::rank);
    return definitions;
  }();
  return commands;
}

Value serialize_option_tables() {
  Value commands;
  for (const CommandDefinition& definition : list_commands()) {
    const Invocation invocation(definition);
    Value options;
    for (const Option& option : invocation.options().options())
      options.append(serialize_option(option));
    commands.append({{"name", definition.name},
                     {"summary", definition.summary},
                     {"example", definition.example},
                     {"options", options}});
  }
  return {{"conventions", help_conventions}, {"commands", commands}};
}

Invocation::Invocation(const CommandDefinition& definition)
    : definition_(definition), command_(definition.create()) {
  constexpr int max_threads = 1024;
  command_->declare_options(options_);
  options_.begin_group("Output");
  options_.add("--format", "NAME", make_choice_parser<Format>({"table", "json", "csv", "latex"}),
               format_, "Output format (default: by the extension of -o)");
  const auto set_output = [this](const std::string& path) {
    if (path == "-") return;
    const Format fallback = uses_keywords_ && definition_.file_format == Format::table
                                ? Format::json
                                : definition_.file_format;
    output_ = {path, format_.value_or(deduce_format(path, fallback))};
    require_writable(path);
  };
  options_
      .add("-o", "FILE", make_string_parser(OptionType::output_file), set_output,
           "Write the results to FILE (.json, .csv, .tex or .txt)")
      .set_keyword("output");
  options_.add("--threads", "N", make_integer_parser(1, max_threads), threads_,
               "Number of threads (default: all cores)");
  options_.add_switch("--quiet", is_quiet_, "Hide the progress bar");
}

void Invocation::load_flags(const Arguments& arguments) {
  try {
    options_.load(arguments);
  } catch (const BadInput& error) {
    throw BadInput(translate_message(error.what()));
  }
}

void Invocation::load_keywords(const Value& keywords) {
  uses_keywords_ = true;
  Arguments arguments;
  for (const auto& [keyword, value] : keywords.fields()) {
    const auto option = std::ranges::find(options_.options(), keyword, &Option::keyword);
    if (option == options_.options().end())
      throw BadInput(fmt::format("{} has no option {}", definition_.name, quote(keyword)));
    if (value.is_null()) continue;
    if (option->type != OptionType::boolean) {
      arguments.emplace(option->flag, value);
      continue;
    }
    run_for_flag(keyword, [&, &setting = value] {
      if (setting.to_bool() != option->flag.starts_with("--no-"))
        arguments.emplace(option->flag, true);
    });
  }
  load_flags(arguments);
}

std::string Invocation::translate_message(const std::string& message) const {
  return uses_keywords_ ? replace_flags(message, options_) : message;
}

std::string Invocation::prepend_flag(const std::string& message) const {
  const std::string first_token = message.substr(0, message.find_first_of(" :"));
  for (const Option& option : options_.options()) {
    if (first_token != (option.parameter.empty() ? option.keyword : option.parameter)) continue;
    const bool is_named = uses_keywords_ && first_token == option.keyword;
    if (!is_named && options_.is_given(option.flag)) return option.flag + ": " + message;
  }
  return message;
}

Report Invocation::run(const ProgressCallback& progress) {
  Report report;
  try {
    report = command_->run({options_,
                            {threads_, progress},
                            output_,
                            uses_keywords_ ? std::nullopt : std::optional(format())});
  } catch (const BadInput& error) {
    throw BadInput(translate_message(prepend_flag(error.what())));
  }
  if (report.command.empty()) report.command = definition_.name;
  try {
    if (output_ && !report.is_written) write_report_file(*output_, report);
  } catch (const BadInput& error) {
    if (!uses_keywords_) throw;
    report.warnings.emplace_back(error.what());
  }
  for (std::string& warning : report.warnings) warning = translate_message(warning);
  return report;
}

}  // namespace kerrball
