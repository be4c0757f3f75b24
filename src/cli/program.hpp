// The program as a function, which the Python package's console script also calls.
#pragma once

namespace kerrball::cli {

/// Returns the exit code.
int run_program(int argc, char** argv);

}  // namespace kerrball::cli
