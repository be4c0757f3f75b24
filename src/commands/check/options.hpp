// The option table of `kerrball check`.
#pragma once

#include "commands/check/command.hpp"
#include "commands/common/options.hpp"

namespace kerrball {

void declare_check_options(OptionTable& options, CheckCommand& command);

}  // namespace kerrball
