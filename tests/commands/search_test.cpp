// `search`, and the audit of a spectrum, as users run them.
#include <algorithm>
#include <complex>
#include <string>
#include <utility>

#include <boost/test/unit_test.hpp>
#include <nlohmann/json.hpp>

#include "io/files.hpp"
#include "io/json.hpp"
#include "tests/harness/assertions.hpp"
#include "tests/harness/fixtures.hpp"
#include "tests/harness/program.hpp"

namespace kerrball::search_command_tests {
namespace {

using testing::run_program;

Json run_and_parse_json(const std::string& arguments, int exit_code = 0) {
  const testing::ProcessResult run = run_program(arguments + " --format json");
  BOOST_TEST_REQUIRE(run.exit_code == exit_code, run.err);
  return Json::parse(run.out);
}

/// The window crosses the cut, and contains one mode, which has no label.
const std::string unlabelled_window_flags = " -m 0 -a 0.5 --re -0.01:0.1 --im -2.4:-2.3 --digits 8";

}  // namespace

BOOST_AUTO_TEST_SUITE(search_command)

BOOST_AUTO_TEST_CASE(reports_and_plots_search_coverage) {
  const testing::TemporaryDirectory directory;
  const Json result = run_and_parse_json("search -l 1:2" + unlabelled_window_flags + " --plot " +
                                         directory.path("w.svg"));
  const Json& search = result.at("searches").at(0);
  BOOST_TEST(search.at("complete") == true);
  BOOST_TEST(search.at("count") == 1);
  BOOST_TEST(search.at("l") == Json::array({2}));
  BOOST_TEST(search.at("window").at("re_low") == "-0.01");
  BOOST_TEST(search.at("excluded").at(0).at("re_high") == "0.001");
  BOOST_TEST(result.at("modes").at(0).at("n").is_null());
  BOOST_TEST(result.at("modes").at(0).at("l") == 2);
  BOOST_TEST(read_file(directory.path("w.svg"), 1 << 24).find("excluded") != std::string::npos);
}

BOOST_AUTO_TEST_CASE(incomplete_search_exits_3_and_lists_undecided_region) {
  const testing::ProcessResult run = run_program(
      "search -l 2 -m 0 -a 0.02 --re 0.00001:0.01 --im -2.01:-1.99 --strip 1e-6 --method leaver "
      "--digits 10000");
  BOOST_TEST(run.exit_code == 3);
  for (const char* phrase : {"NOT complete: 0 proved, of at most 1", "Undecided for l = 2: Re"})
    BOOST_TEST(run.out.find(phrase) != std::string::npos, run.out);
  BOOST_TEST(run.err.find("may be missing") != std::string::npos);
}

BOOST_AUTO_TEST_CASE(window_inside_excluded_strip_is_not_complete) {
  const testing::ProcessResult run =
      run_program("search -l 2 -m 2 -a 0.5 --re -0.0001:0.0001 --im -1:-0.5");
  BOOST_TEST(run.exit_code == 3);
  BOOST_TEST(run.out.find("NOT complete: the window lies inside") != std::string::npos, run.out);
}

BOOST_AUTO_TEST_CASE(results_do_not_depend_on_the_threads) {
  const std::string flags =
      "search -l 2 -m 2 -a 0.7 --re 0.5:0.6 --im -0.3:0 --format csv --threads ";
  const std::string serial = run_program(flags + "1").out;
  BOOST_TEST(
      serial.find(
          "on the angular eigenvalues l = 2, the window contains exactly 2 modes (proved).") !=
      std::string::npos);
  BOOST_TEST(serial == run_program(flags + "3").out);
}

BOOST_AUTO_TEST_CASE(reports_cause_of_bad_input) {
  const std::string mode = " -l 2 -m 2 -a 0.7";
  for (const auto& [arguments, cause] :
       {std::pair<std::string, std::string>{"search" + mode + " --re 0:1", "--im"},
        {"search" + mode + " --re 1:0 --im -1:0", "--re: "},
        {"search" + mode + " --re 0:1 --im -1,0", "--im: "},
        {"search" + mode + " --re 0:1 --im -1e9:0", "limit"},
        {"search -l 2 -m 2 -a 1 --re 0:1 --im -1:0", "|a| = 1"},
        {"search -l 2 -m 3 -a 0 --re 0:1 --im -1:0", "l = 2"},
        {"spectrum -m 2 -a 1 --re 0:1 --im -1:0", "|a| = 1"},
        {"spectrum -m 2 -a 0 --re 0:1 --im -1:0 --no-confirm", "--no-confirm"},
        {"spectrum" + mode, "--re"}}) {
    const testing::ProcessResult run = run_program(arguments);
    BOOST_TEST(run.exit_code == 2, arguments);
    BOOST_TEST(run.err.find(cause) != std::string::npos, run.err);
  }
}

// The window contains n = 0, 1 and 2 of both l = 2 and l = 3.
BOOST_AUTO_TEST_CASE(audit_classifies_each_mode_as_confirmed_or_missed,
                     *testing::requires_effort(testing::Effort::normal)) {
  const Json result =
      run_and_parse_json("spectrum -m 2 -a 0.7 --grid 14x5 --re 0.45:0.8 --im -0.5:0 --digits 8");
  const auto is_in_window = [](const Json& row) {
    if (row.at("omega").is_null()) return false;
    const std::complex<double> omega = ball_from_json(row.at("omega")).approx();
    return omega.real() > 0.45 && omega.real() < 0.8 && omega.imag() > -0.5;
  };
  const long confirmed = std::ranges::count_if(result.at("modes"), is_in_window);
  BOOST_TEST(confirmed > 0);
  BOOST_TEST(confirmed < 6);
  BOOST_TEST(std::ranges::all_of(result.at("missed"), is_in_window));
  BOOST_TEST(std::ssize(result.at("missed")) == 6 - confirmed);
  BOOST_TEST(result.at("searches").at(0).at("count") == 6);
  BOOST_TEST(result.at("searches").at(0).at("l") == Json::array({2, 3, 4}));
}

BOOST_AUTO_TEST_CASE(audit_reports_unlabelled_missed_mode,
                     *testing::requires_effort(testing::Effort::normal)) {
  const Json missed =
      run_and_parse_json("spectrum --grid 6x2 -l 2" + unlabelled_window_flags).at("missed");
  BOOST_REQUIRE(missed.size() == 1);
  BOOST_TEST(missed[0].at("n").is_null());
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::search_command_tests
