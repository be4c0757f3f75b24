#include "cli/program.hpp"

int main(int argc, char** argv) { return kerrball::cli::run_program(argc, argv); }
