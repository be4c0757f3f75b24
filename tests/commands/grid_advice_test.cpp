// The advice that a command prints when its grid is too coarse, and that following it works.
#include <algorithm>
#include <string>
#include <utility>

#include <boost/test/unit_test.hpp>
#include <nlohmann/json.hpp>

#include "io/files.hpp"
#include "io/json.hpp"
#include "tests/harness/assertions.hpp"
#include "tests/harness/fixtures.hpp"
#include "tests/harness/program.hpp"

namespace kerrball::grid_advice_tests {
namespace {

using testing::run_program;

std::string run_and_capture_output(const std::string& arguments) {
  const testing::ProcessResult run = run_program(arguments);
  BOOST_TEST_REQUIRE(run.exit_code == 0, run.err);
  return run.out;
}

/// From the end of `prefix` to the end of its line.
std::string extract_line_suffix(const std::string& text, const std::string& prefix) {
  const std::size_t start = text.find(prefix);
  BOOST_TEST_REQUIRE(start != std::string::npos, text);
  const std::string rest = text.substr(start + prefix.size());
  return rest.substr(0, rest.find('\n'));
}

/// The cause of the finest grid without an eigenvalue, in the output of `converge`.
std::string get_last_cause(const std::string& arguments) {
  const Json document = Json::parse(run_and_capture_output(arguments + " --format json"));
  std::string cause;
  for (const Json& point : document.at("series").at(0).at("points")) {
    if (point.at("cause").is_string()) cause = point["cause"];
  }
  return cause;
}

Json find_fundamental_mode(const Json& rows) {
  const auto found = std::find_if(rows.begin(), rows.end(), [](const Json& row) {
    return row.at("l") == 2 && row.at("n") == 0 && row.at("branch") == "prograde";
  });
  return found == rows.end() ? Json() : *found;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(grid_advice)

BOOST_AUTO_TEST_CASE(lists_missed_fundamental_mode_near_extremality) {
  const std::string flags = " -m 2 -a 0.999 --digits 12 --format json";

  const Json spectrum = Json::parse(run_and_capture_output("spectrum" + flags + " --grid 12x3"));
  BOOST_TEST(find_fundamental_mode(spectrum.at("modes")).is_null());
  Json missed = find_fundamental_mode(spectrum.at("missed"));

  missed.erase("suggested_grid");
  BOOST_TEST(missed == Json::parse(run_and_capture_output("mode -l 2" + flags)).at("modes").at(0));
}

BOOST_AUTO_TEST_CASE(suggested_grid_confirms_missed_mode,
                     *testing::requires_effort(testing::Effort::normal)) {
  const std::string flags = " -m 2 -a 0.999 --digits 12 --format json";
  const Json missed =
      find_fundamental_mode(Json::parse(run_and_capture_output("spectrum" + flags)).at("missed"));
  const std::string finer = missed.at("suggested_grid");
  const Json refined_spectrum =
      Json::parse(run_and_capture_output("spectrum --grid " + finer + flags));
  BOOST_TEST(find_fundamental_mode(refined_spectrum.at("modes")).at("omega") == missed.at("omega"));
  BOOST_TEST(find_fundamental_mode(refined_spectrum.at("missed")).is_null());
}

BOOST_AUTO_TEST_CASE(lists_missed_modes_in_text_csv_and_plot) {
  const testing::TemporaryDirectory directory;
  const std::string call = "spectrum -m 2 -a 0.7 --grid 5x2 --digits 8";
  const std::string table =
      run_and_capture_output(call + " --list-missed --plot " + directory.path("a.svg"));
  BOOST_TEST(extract_line_suffix(table, "prograde").find("0.53260024 - 0.08079287i") !=
             std::string::npos);
  BOOST_TEST(
      extract_line_suffix(table, "\n--grid ").ends_with(" is likely to confirm all of them."));
  BOOST_TEST(read_file(directory.path("a.svg"), 1 << 24).find("missed by the grid") !=
             std::string::npos);
  const std::string csv = run_and_capture_output(call + " --format csv");
  BOOST_TEST(extract_line_suffix(csv, "\n-2,2,2,0,0,prograde,").find(",missed,") !=
             std::string::npos);

  BOOST_TEST(run_and_capture_output(call + " --no-confirm").find("issed") == std::string::npos);
  BOOST_TEST(!Json::parse(run_and_capture_output(call + " --no-confirm --format json"))
                  .contains("missed"));
}

BOOST_AUTO_TEST_CASE(eigenfunction_suggests_sufficient_grid) {
  for (const std::string mode :
       {"-l 2 -m 2 -a 0.99 --grid 6x2", "-s 2 -l 2 -m 2 -a 0 -n 6 --branch mirror"}) {
    const testing::ProcessResult coarse_run = run_program("eigenfunction --digits 6 " + mode);
    BOOST_TEST(coarse_run.exit_code == 3);
    const std::string finer = extract_line_suffix(coarse_run.err, "a finer grid works: ");
    run_and_capture_output("eigenfunction --digits 6 " + mode.substr(0, mode.find("--grid")) + " " +
                           finer);
    if (testing::get_effort() == testing::Effort::quick) break;
  }
}

BOOST_AUTO_TEST_CASE(converge_suggests_sufficient_sizes) {
  const std::string call = "converge -l 4 -m 2 -a 0.99 -n 1 ";
  for (const auto& [vary, coarse] : {std::pair{"", " --sizes 4,3"},
                                     {"--vary radial ", "--sizes 4"},
                                     {"--vary radial ", "--sizes 40 --fixed 1"},
                                     {"--vary angular ", "--sizes 3 --fixed 4"}}) {
    const std::string varied = call + vary;
    const std::string flags = extract_line_suffix(get_last_cause(varied + coarse), ": try ");
    BOOST_TEST(run_and_capture_output(varied + flags).find("no eigenvalue") == std::string::npos,
               flags);
    if (testing::get_effort() == testing::Effort::quick) break;
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::grid_advice_tests
