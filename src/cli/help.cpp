#include "cli/help.hpp"

#include <algorithm>
#include <vector>

#include <fmt/format.h>

#include "io/text_table.hpp"
#include "kerrball/eigen/eigenvalues.hpp"
#include "kerrball/support/text.hpp"
#include "kerrball/support/version.hpp"

namespace kerrball::cli {
namespace {

std::string format_option_help(const Option& option) {
  constexpr std::size_t indent = 26;
  std::string help = option.help;
  if (!option.choices.empty()) help += ": " + join(option.choices, ", ");
  if (!option.default_text.empty()) help += " (default " + option.default_text + ")";
  if (option.is_required) help += " (required)";
  if (option.is_repeatable && option.flag != "FILE") help += " (repeatable)";
  const std::string usage = fmt::format("  {} {}", option.flag, option.placeholder);
  return wrap_text(fmt::format("{:<{}} {}", usage, indent - 1, help), std::string(indent, ' '));
}

}  // namespace

std::string format_version() {
  return fmt::format("kerrball {}\n{}\nkernel: {}\n", version(), format_library_versions(),
                     get_kernel_name());
}

std::string format_overview() {
  std::string text =
      "Certified quasinormal modes of Kerr black holes.\nUsage: kerrball COMMAND [OPTIONS]\n\n";
  for (const CommandDefinition& command : list_commands()) {
    text += fmt::format("  {:<15}{}\n  {:<15}  {}\n", command.name, command.summary, "",
                        command.example);
  }
  return text + "\n" + wrap_text(help_conventions) +
         "\nkerrball COMMAND --help lists a command's options, --dump-options lists all as JSON,\n"
         "and --version lists the libraries.\n"
         "Exit codes: 0 proved, 1 a comparison failed, 2 bad input, 3 a result is unproved.\n";
}

std::string format_help(const CommandDefinition& definition, const OptionTable& options) {
  std::string text =
      fmt::format("{}.\nUsage: kerrball {} [OPTIONS]{}\n", definition.summary, definition.name,
                  options.find("FILE") != nullptr ? " [FILE...]" : "");
  std::vector<std::string> groups;
  for (const Option& option : options.options()) {
    if (std::ranges::count(groups, option.group) == 0) groups.push_back(option.group);
  }
  for (const std::string& group : groups) {
    text += "\n" + group + ":\n";
    for (const Option& option : options.options()) {
      if (option.group == group && option.is_on_command_line()) text += format_option_help(option);
    }
  }
  return fmt::format("{}\n{}\nExample:\n  {}\n", text, wrap_text(help_conventions),
                     definition.example);
}

}  // namespace kerrball::cli
