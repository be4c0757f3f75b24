// The texts of --help and --version.
#pragma once

#include <string>

#include "commands/common/command.hpp"

namespace kerrball::cli {

std::string format_version();
/// Lists the commands.
std::string format_overview();
/// Lists one command's options by group.
std::string format_help(const CommandDefinition& definition, const OptionTable& options);

}  // namespace kerrball::cli
