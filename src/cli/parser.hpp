// The command line, split into a command and its arguments. Errors throw BadInput, with a
// suggestion for a mistyped name.
#pragma once

#include <string>

#include "commands/common/command.hpp"

namespace kerrball::cli {

const CommandDefinition& find_command(const std::string& name);

/// `argv[0]` is the command's name. A request for help gives the single argument "--help".
Arguments parse_arguments(const std::string& command_name, const OptionTable& options, int argc,
                          char** argv);

}  // namespace kerrball::cli
