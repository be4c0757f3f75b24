#include "cli/program.hpp"

#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <new>

#include <fmt/format.h>

#include "cli/help.hpp"
#include "cli/parser.hpp"
#include "cli/progress_bar.hpp"
#include "io/files.hpp"
#include "io/json_writer.hpp"
#include "kerrball/support/allocation.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/float_environment.hpp"

namespace kerrball::cli {
namespace {

void write_stdout(std::string_view text) { write_all(STDOUT_FILENO, text, "standard output"); }

Report run_with_progress(Invocation& invocation) {
  if (invocation.is_quiet() || isatty(STDERR_FILENO) == 0) return invocation.run();
  ProgressBar bar;
  return invocation.run(
      [&bar](std::string_view stage, double fraction) { bar.update(stage, fraction); });
}

/// The output of a top-level option; empty if `argument` is none.
std::string answer_top_level_option(std::string_view argument) {
  if (argument == "--help" || argument == "-h" || argument == "help") return format_overview();
  if (argument == "--version") return format_version();
  if (argument != "--dump-options") return "";
  return format_json_value(serialize_option_tables(), JsonLayout::indented) + "\n";
}

Outcome run_command_line(int argc, char** argv) {
  const std::string first_argument = argc > 1 ? argv[1] : "";
  if (const std::string text = answer_top_level_option(first_argument); !text.empty()) {
    write_stdout(text);
    return Outcome::proved;
  }
  const CommandDefinition& definition = find_command(first_argument);
  Invocation invocation(definition);
  const Arguments arguments =
      parse_arguments(definition.name, invocation.options(), argc - 1, argv + 1);
  if (arguments.contains("--help")) {
    write_stdout(format_help(definition, invocation.options()));
    return Outcome::proved;
  }
  invocation.load_flags(arguments);

  const Report report = run_with_progress(invocation);
  if (!invocation.has_output_file()) {
    Output output(write_stdout);
    write_report(output, report, invocation.format());
  }
  for (const std::string& warning : report.warnings) fmt::print(stderr, "kerrball: {}\n", warning);
  return report.outcome;
}

int report_failure(Outcome outcome, const char* prefix, const char* message) {
  std::fprintf(stderr, "kerrball: %s%s\n", prefix, message);
  return static_cast<int>(outcome);
}

}  // namespace

int run_program(int argc, char** argv) {
  const FloatEnvironmentGuard float_environment;
  install_throwing_allocators();
  // A file size limit then fails one write, which is reported, instead of ending the process.
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    return static_cast<int>(run_command_line(argc, argv));
  } catch (const BadInput& error) {
    return report_failure(Outcome::bad_input, "", error.what());
  } catch (const Unproved& error) {
    return report_failure(Outcome::unproved, "could not prove it: ", error.what());
  } catch (const std::bad_alloc&) {
    return report_failure(Outcome::unproved, "could not prove it: ", "out of memory");
  } catch (const std::exception& error) {
    return report_failure(Outcome::unproved, "internal error: ", error.what());
  }
}

}  // namespace kerrball::cli
