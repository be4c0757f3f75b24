#include <boost/test/unit_test.hpp>
#include <nlohmann/json.hpp>

#include "io/files.hpp"
#include "io/json.hpp"
#include "kerrball/ball/decimal.hpp"
#include "tests/harness/fixtures.hpp"
#include "tests/harness/program.hpp"

namespace kerrball::testing::flux_tests {
namespace {

Json run_for_json(const std::string& arguments, int exit_code = 0) {
  const ProcessResult run = run_program(arguments + " --format json");
  BOOST_TEST_REQUIRE(run.exit_code == exit_code, run.err);
  return Json::parse(run.out);
}

/// Checks that the printed ball has 34 relative digits and contains the reference value.
void check_printed_ball(const Json& ball, const std::string& re, const std::string& im = "0") {
  const Complex expected = ComplexRational{Rational::parse(re), Rational::parse(im)}.ball(300);
  const auto get_text = [&](const char* key) { return ball.at(key).get<std::string>(); };
  const DecimalBall printed = ball.contains("value")
                                  ? DecimalBall{get_text("value"), "0", get_text("radius")}
                                  : DecimalBall{get_text("re"), get_text("im"), get_text("radius")};
  BOOST_TEST(from_decimal(printed, 300).contains(expected));
  BOOST_TEST(std::stod(printed.radius) <= 1e-34 * abs(expected).approx());
}

}  // namespace

BOOST_AUTO_TEST_SUITE(flux_commands)

BOOST_AUTO_TEST_CASE(printed_balls_contain_the_reference_values_at_34_digits) {
  for (const auto& row : read_data("radial.csv")) {
    const Json solution = run_for_json("radial --digits 34 -s " + row.at("s") + " -l " +
                                       row.at("l") + " -m " + row.at("m") + " -a " + row.at("a") +
                                       " --omega " + row.at("omega") + " --r " + row.at("r"))
                              .at("solutions")
                              .at(0);
    for (const std::string key : {"R_in", "dR_in", "R_up", "dR_up"})
      check_printed_ball(solution.at(key), row.at("re_" + key), row.at("im_" + key));
  }
  for (const auto& row : read_data("fluxes.csv")) {
    const Json document = run_for_json("flux --digits 34 -l " + row.at("l") + " -m " + row.at("m") +
                                       " -a " + row.at("a") + " --r " + row.at("r"));
    for (const std::string key : {"Z_infinity", "Z_horizon"})
      check_printed_ball(document.at("fluxes").at(0).at(key), row.at("re_" + key),
                         row.at("im_" + key));
    for (const char* key : {"flux_infinity", "flux_horizon"}) {
      for (const char* list : {"fluxes", "sums"})
        check_printed_ball(document.at(list).at(0).at(key), row.at(key));
    }
  }
}

BOOST_AUTO_TEST_CASE(flux_lists_every_nonzero_m_and_one_sum_for_each_orbit) {
  const Json document = run_for_json("flux -l 2:3 -a 0,0.5 --r 7:8:1,ISCO,7 --digits 5");
  BOOST_TEST(document.at("fluxes").size() == 60U);
  BOOST_TEST_REQUIRE(document.at("sums").size() == 6U);
  BOOST_TEST((document.at("sums").at(2).at("r") == "isco" &&
              document.at("sums").at(2).at("tail_estimate").is_string()));
  BOOST_TEST(!run_for_json("flux -l 2 -a 0 --r 7 --no-modes").contains("fluxes"));
}

BOOST_AUTO_TEST_CASE(invalid_and_singular_input_has_its_exit_code) {
  for (const auto& [arguments, exit_code, fragment] :
       {std::tuple("flux -l 2 -a 0 --r 3", 2, "light ring"),
        {"flux -l 2 -m 0 -a 0 --r 6", 2, "no radiating mode"},
        {"flux -l 2 -a 1 --r 6", 3, "Z_horizon"},
        {"radial -l 2 -m 2 -a 0 --omega 1 --r 2", 2, "horizon"},
        {"radial -l 2 -m 2 -a 0 --omega 0 --r 3", 3, "branch point"},
        {"radial -l 2 -m 2 -a 0.5 --omega -0.3i --r 3", 3, "side"},
        {"radial -l 2 -m 2 -a 0.5 --omega -0.3i --r 3 --side left", 0, ""},
        {"scatter -l 2 -m 2 -a 0.5 --omega -0.3i --side right", 0, ""},
        {"harmonic -l 2 -m 2 -c 1 --with derivatives", 2, "--x"}}) {
    const ProcessResult run = run_program(arguments);
    BOOST_TEST((run.exit_code == exit_code && run.err.find(fragment) != std::string::npos),
               arguments << ": " << run.err);
  }
}

BOOST_AUTO_TEST_CASE(plots_name_their_series) {
  const TemporaryDirectory directory;
  const std::string path = directory.path("plot.svg");
  for (const auto& [arguments, title] :
       {std::pair("flux -l 2:4 -a 0.9 --r isco", "ISCO"),
        {"radial -l 2 -m 2 -a 0.9 --omega 0.3 --r 2:9:1", "0.3"}}) {
    BOOST_TEST(run_program(std::string(arguments) + " --digits 5 --plot " + path).exit_code == 0);
    BOOST_TEST(read_file(path, 1000000).find(title) != std::string::npos);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::flux_tests
