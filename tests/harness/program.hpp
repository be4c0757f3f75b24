// Runs the built program as a user would.
#pragma once

#include <string>

namespace kerrball::testing {

struct ProcessResult {
  int exit_code;
  std::string out;
  std::string err;
};

/// Runs a bash script in which $KERRBALL is the program.
ProcessResult run_shell(const std::string& script);
inline ProcessResult run_program(const std::string& arguments) {
  return run_shell("\"$KERRBALL\" " + arguments);
}

}  // namespace kerrball::testing
