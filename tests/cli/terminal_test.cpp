// The layout of human-readable output, and the syntax of the command line.
#include <algorithm>
#include <string>
#include <vector>

#include <boost/test/unit_test.hpp>

#include "commands/common/command.hpp"
#include "io/json_reader.hpp"
#include "io/text_table.hpp"
#include "kerrball/support/text.hpp"
#include "tests/harness/assertions.hpp"
#include "tests/harness/table_script.hpp"

namespace kerrball::testing {
namespace {

std::vector<std::string> run_and_check_width(const std::string& arguments) {
  const ProcessResult result = run_program(arguments);
  BOOST_TEST_REQUIRE(!result.out.empty(), arguments << ": " << result.err);
  const std::vector<std::string_view> lines = split(trim(result.out), '\n');
  for (const std::string_view line : lines)
    BOOST_TEST(line.size() <= max_text_width, arguments << ": " << line);
  return {lines.begin(), lines.end()};
}

}  // namespace

BOOST_AUTO_TEST_SUITE(terminal)

BOOST_AUTO_TEST_CASE(text_fits_120_columns) {
  for (const char* arguments :
       {"mode -l 2 -m -2 -a -0.123456 --with mixing,excitation --mass 62",
        "table -l 2 -m 2 -a 0.7,1", "spectrum -m 2 -a 0.7 --grid 8x3 --all --list-missed",
        "remnant -l 2 -m 2 --frequency 200 --damping-time 0.004 --to 0.6",
        "flux -l 2:3 -a 0.9 --r isco", "radial -l 2 -m 2 -a 0.9 --omega 0.3 --r 2,6",
        "pseudospectrum -m 2 -a 0.7 --grid 5x2 --re 0,1 --im -1",
        "scatter -l 2 -m 2 -a 0.9 --omega 0.3,0.3-1i", "harmonic -l 2 -m 2 -c 1-i --x -1:1:0.5",
        "converge -l 4 -m 2 -a 0.99 -n 1 --sizes 3",
        "eigenfunction -l 2 -m 2 -a 0.7 --grid 8x3 --project both --chebyshev",
        "search -l 2 -m 2 -a 0.7 --re 0.5:0.6 --im -0.1:0", "slices", "--help",
        "curve reference/atlas/s-2_l2_m2_n0.json",
        "curve reference/atlas/s-2_l2_m2_n0.json --at 0.686"})
    run_and_check_width(arguments);
}

BOOST_AUTO_TEST_CASE(help_lists_groups_and_conventions) {
  for (const CommandDefinition& definition : list_commands()) {
    const std::string help = join(run_and_check_width(definition.name + " --help"), " ");
    for (const char* fragment : {" Output: ", "G = c = M = 1", "exp(-i omega t)"})
      BOOST_TEST(help.find(fragment) != std::string::npos, definition.name << ": " << fragment);
  }
  const Value tables = parse_json_value(run_program("--dump-options").out);
  BOOST_TEST(tables["commands"].items().size() == list_commands().size());
}

BOOST_AUTO_TEST_CASE(default_spectrum_is_short_and_ends_with_summary,
                     *requires_effort(Effort::normal)) {
  const std::vector<std::string> lines = run_and_check_width("spectrum -m 2 -a 0.7");
  BOOST_TEST(lines.size() <= 80);
  BOOST_TEST(lines.back().starts_with("Success: proved 640 matrix eigenvalues, and confirmed 62 "));
  BOOST_TEST(std::ranges::count(lines, "  l = 2, retrograde: n = 3:12,17:22,24:29") == 1);
}

BOOST_AUTO_TEST_CASE(parses_attached_values_and_rejects_abbreviations) {
  expect_success(R"sh(
      mode() { "$KERRBALL" mode "$@"; }
      [[ $(mode -l2 -m-2 -a.5 --digits=5) == "$(mode -l 2 -m -2 -a 0.5 --digits 5)" ]]
      exits 2 'did you mean --digits?' mode -l 2 -m 2 -a 0 --dig 5
      exits 2 'did you mean --l-max?' mode -l 2 -m 2 -a 0 -lmax 5
      exits 2 '-a is given 2 times' mode -l 2 -m 2 -a 0 -a 0.5
      exits 2 '-a requires a value' mode -l 2 -m 2 -a
      exits 2 'takes no value' mode -l 2 -m 2 -a 0 --quiet=no
      exits 2 "unexpected argument '0.5'" mode -l 2 -m 2 -a 0 0.5
      table -o ./-t.csv
      "$KERRBALL" merge --format csv -- -t.csv | cmp - ./-t.csv)sh");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing
