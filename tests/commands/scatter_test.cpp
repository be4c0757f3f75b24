#include <boost/test/unit_test.hpp>
#include <nlohmann/json.hpp>

#include "io/files.hpp"
#include "io/json.hpp"
#include "kerrball/study/scatter.hpp"
#include "tests/harness/fixtures.hpp"
#include "tests/harness/program.hpp"

namespace kerrball::testing::scatter_tests {
namespace {

bool contains_text(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

Json run_and_parse_amplitudes(const std::string& arguments, int exit_code) {
  const ProcessResult run = run_program("scatter " + arguments + " --format json");
  BOOST_TEST_REQUIRE(run.exit_code == exit_code, run.err);
  return Json::parse(run.out).at("amplitudes");
}

}  // namespace

BOOST_AUTO_TEST_SUITE(scatter_command)

BOOST_AUTO_TEST_CASE(printed_balls_contain_reference_to_relative_digits) {
  const Json rows = run_and_parse_amplitudes(
      "-s -2,1 -l 2 -m -3:-2 -a -0.9 --omega 1e-4,5,-0.3-1.5i --digits 12", 0);
  const std::vector<Amplitudes> all =
      certified_amplitudes({{-2, 1},
                            {2},
                            {-2},
                            {Spin::parse("-0.9")},
                            {{Rational(1, 10000)}, {5}, {Rational(-3, 10), Rational(-3, 2)}},
                            40});
  BOOST_TEST_REQUIRE((rows.size() == 6U && all.size() == 6U));
  const auto require_ball = [](const Complex& printed, const Json& json,
                               const Complex& reference_value) {
    BOOST_TEST(printed.contains(reference_value));
    BOOST_TEST(std::stod(json.at("radius").get<std::string>()) <=
               1e-12 * abs(reference_value).approx());
  };
  for (std::size_t i = 0; i < all.size(); ++i) {
    const Json& row = rows[i];
    BOOST_TEST((row.at("s") == all[i].label.s && row.at("at") == all[i].omega.to_string()));
    BOOST_TEST(ball_from_json(row.at("harmonic_A")).contains(all[i].separation.value()));
    require_ball(ball_from_json(row.at("B_inc")), row.at("B_inc"), all[i].incident.value());
    require_ball(ball_from_json(row.at("B_ref")), row.at("B_ref"), all[i].reflected.value());
    BOOST_TEST_REQUIRE(row.contains("amplification") == all[i].omega.is_real());
    if (!all[i].amplification) continue;
    require_ball(real_ball_from_json(row["amplification"]), row["amplification"],
                 *all[i].amplification);
  }
}

BOOST_AUTO_TEST_CASE(isolates_rejected_frequency_and_reports_cause) {
  const std::string call = "-s 2 -l 2 -m 2 -a 0.8 --omega 0.0,-1i,0.5,0.4 --digits 8";
  const Json rows = run_and_parse_amplitudes(call, 3);
  BOOST_TEST(contains_text(rows.at(0).at("cause"), "omega = 0"));
  BOOST_TEST(contains_text(rows.at(1).at("cause"), "cut"));
  BOOST_TEST((contains_text(rows.at(2).at("cause"), "pole") && rows.at(2).at("B_inc").is_null()));
  BOOST_TEST(real_ball_from_json(rows.at(2).at("amplification")).contains_zero());
  BOOST_TEST((rows.at(3).at("cause").is_null() && rows.at(3).at("B_ref").is_object()));
  const ProcessResult csv = run_program("scatter " + call + " --format csv");
  BOOST_TEST(contains_text(csv.out, rows[3]["amplification"].at("value")));
  BOOST_TEST(contains_text(csv.err, "pole"));
}

BOOST_AUTO_TEST_CASE(reports_cause_of_bad_input) {
  for (const auto& [arguments, cause] : {std::pair("-l 2 -m 2 -a 0.9", "--omega is required"),
                                         {"-l 2 -m 2 -a 0.9 --omega 0,5", "decimal point"},
                                         {"-l 2 -m 2 -a 0.9 --omega 1e9", "--omega"},
                                         {"-l 2 -m 2 -a 0.9 --omega 200-1i", "--omega"},
                                         {"-l 2 -m 2 -a 0.9 --omega x", "--omega"},
                                         {"-l 2 -m 2 -a 1.1 --omega 1", "-a"},
                                         {"-l 1 -m 1 -a 0.9 --omega 1", "l = 1"}}) {
    const ProcessResult run = run_program(std::string("scatter ") + arguments);
    BOOST_TEST((run.exit_code == 2 && contains_text(run.err, cause)), arguments << ": " << run.err);
  }
}

BOOST_AUTO_TEST_CASE(plots_superradiant_band_and_is_thread_independent) {
  const TemporaryDirectory directory;
  const std::string call = "scatter -l 2 -m 2 -a 0.9 --omega 0.3:0.8:0.1,0.3-1i --digits 5";
  const ProcessResult run = run_program(call + " --threads 2 --plot " + directory.path("band.svg"));
  BOOST_TEST_REQUIRE((run.exit_code == 0 && run.err.empty()), run.err);
  BOOST_TEST(run.out == run_program(call + " --threads 1").out);
  const std::string svg = read_file(directory.path("band.svg"), 1 << 24);
  for (const char* text : {"the superradiant band", "superradiant threshold", "|B_inc|"})
    BOOST_TEST(contains_text(svg, text), text);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::scatter_tests
