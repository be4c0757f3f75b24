#include "cli/parser.hpp"

#include <getopt.h>

#include <algorithm>
#include <numeric>
#include <vector>

#include <fmt/format.h>

#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball::cli {
namespace {

std::size_t compute_edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char c : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t substitution = diagonal + (c == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({substitution, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

/// "did you mean X?" for the name that is nearest to `token`, or `fallback` if none is near.
std::string suggest_name(const std::string& token, const std::vector<std::string>& names,
                         const std::string& fallback) {
  const auto strip_dashes = [](const std::string& name) {
    return to_lower_case(name.substr(std::min(name.size(), name.find_first_not_of('-'))));
  };
  const std::string stem = strip_dashes(token);
  std::string nearest;
  std::size_t min_distance = std::min<std::size_t>(3, (stem.size() + 2) / 2);
  for (const std::string& name : names) {
    const bool is_prefix = stem.size() > 2 && strip_dashes(name).starts_with(stem);
    const std::size_t distance = is_prefix ? 1 : compute_edit_distance(stem, strip_dashes(name));
    if (distance >= min_distance) continue;
    min_distance = distance;
    nearest = name;
  }
  return nearest.empty() ? fallback : "did you mean " + nearest + "?";
}

/// The flag in "--digits", "--digits=5" or "-m-2". Only a number may be attached to a short flag,
/// so that "-lmax" is an unknown flag and not "-l max".
std::string extract_flag(const std::string& token) {
  const bool has_attached_number = token[1] != '-' && token.find_first_of("0123456789-.", 2) == 2;
  return token.substr(0, has_attached_number ? 2 : token.find('='));
}

}  // namespace

const CommandDefinition& find_command(const std::string& name) {
  std::vector<std::string> names;
  for (const CommandDefinition& command : list_commands()) {
    if (command.name == name) return command;
    names.push_back(command.name);
  }
  const std::string expected = "expected one of " + join(names, ", ") + "; see --help";
  if (name.empty()) throw BadInput("no command given; " + expected);
  names.insert(names.end(), {"--help", "--version"});
  throw BadInput("unknown command " + quote(name) + "; " + suggest_name(name, names, expected));
}

Arguments parse_arguments(const std::string& command_name, const OptionTable& options, int argc,
                          char** argv) {
  std::vector<std::string> flags = {"--help", "-h"};
  std::vector<::option> long_options;
  std::string short_options = "-:";  // keep the order of the arguments, and print no errors
  for (const Option& entry : options.options()) {
    if (!entry.flag.starts_with('-')) continue;
    flags.push_back(entry.flag);
    const bool has_value = entry.type != OptionType::boolean;
    if (entry.flag.starts_with("--")) {
      long_options.push_back(
          {entry.flag.c_str() + 2, has_value ? required_argument : no_argument, nullptr, 0});
    } else {
      short_options += entry.flag.substr(1) + (has_value ? ":" : "");
    }
  }
  long_options.push_back({});
  const auto is_flag = [&](const std::string& token) {
    return std::ranges::count(flags, token) > 0;
  };

  Arguments arguments;
  const auto add_positional = [&](const char* token) {
    if (options.find("FILE") == nullptr)
      throw BadInput(fmt::format("unexpected argument {}; see --help", quote(token)));
    arguments.emplace("FILE", token);
  };
  optind = 0;  // resets getopt
  for (int index = 1; index < argc; index = optind) {
    const int code = getopt_long(argc, argv, short_options.c_str(), long_options.data(), nullptr);
    if (code == -1) break;
    if (code == 1) {
      add_positional(optarg);
      continue;
    }
    // getopt accepts abbreviations, which a new option could make ambiguous. They are rejected.
    const std::string flag = extract_flag(argv[index]);
    if (flag == "--help" || flag == "-h") return {{"--help", true}};
    if (!is_flag(flag)) {
      throw BadInput(fmt::format("{} has no option {}; {}", command_name, quote(flag),
                                 suggest_name(flag, flags, "see --help")));
    }
    if (code == '?') throw BadInput(quote(argv[index]) + " is invalid: the option takes no value");
    const bool is_switch = options.find(flag)->type == OptionType::boolean;
    if (code == ':' || (!is_switch && is_flag(optarg))) throw BadInput(flag + " requires a value");
    if (is_switch) arguments.erase(flag);
    arguments.emplace(flag, is_switch ? Value(true) : Value(optarg));
  }
  for (int index = std::max(optind, 1); index < argc; ++index) add_positional(argv[index]);
  return arguments;
}

}  // namespace kerrball::cli
