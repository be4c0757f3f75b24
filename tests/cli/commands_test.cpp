#include <algorithm>
#include <filesystem>
#include <set>

#include <boost/test/unit_test.hpp>
#include <nlohmann/json.hpp>

#include "io/files.hpp"
#include "io/json.hpp"
#include "kerrball/support/text.hpp"
#include "tests/harness/assertions.hpp"
#include "tests/harness/fixtures.hpp"
#include "tests/harness/program.hpp"

namespace kerrball::testing {
namespace {

Json run_and_parse_modes(const std::string& arguments, int exit_code = 0) {
  const ProcessResult run = run_program(arguments + " --format json");
  BOOST_REQUIRE_MESSAGE(run.exit_code == exit_code, arguments + ": " + run.err);
  const Json document = Json::parse(run.out);
  BOOST_TEST(document["format"].get<int>() == 1);
  return document["modes"];
}

bool contains_text(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

const Complex& get_fundamental_frequency() {
  static const Complex omega = make_decimal_ball("0.5326002435510180172081539794333463157229",
                                                 "-0.0807928731550076601588811574390060853005", 40);
  return omega;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(commands)

BOOST_AUTO_TEST_CASE(reports_bad_input_in_one_line_with_cause) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"spectrum -m 2 -a 1.01", "-1 <= a <= 1"},
      {"spectrum -m 2 -a nan", "-a: 'nan' is not a number"},
      {"spectrum -m 2 -a 0,7", "decimal point"},
      {"spectrum -m 2 -a 0.5,-1 --gauge cauchy", "Cauchy gauge"},
      {"spectrum -m 2 -a 0.7 --grid 1x4", "too small"},
      {"spectrum -m 2 -a 0.7 --grid 12", "--grid"},
      {"spectrum -m 2 -a 0.7 --grid 12x4 --coarse 12x4", "coarse"},
      {"spectrum -m 2 -a 0.7 --grid 1000x200 --solver qr", "GB"},
      {"spectrum -m 2 -a 0.7 --tol 0", "--tol"},
      {"spectrum -m 2 -a 0.7 -s 3", "spin weight"},
      {"spectrum -m 2 -a 0.7 -o /no/such/directory/x.csv", "-o: cannot write"},
      {"spectrum -m 2", "-a is required"},
      {"spectrum -m -a 0.7", "-m requires a value"},
      {"mode -l 2 -m 3 -a 0.7", "|m| <= l"},
      {"mode -l 1 -m 1 -a 0.7", "l >= |s|"},
      {"mode -l 100000 -m 1 -a 0.7", "-l: l = 100000 is out of range"},
      {"mode -l 2 -m 1 -n 100000 -a 0.7", "-n: n = 100000 is out of range"},
      {"mode -l 2 -m 2 -a 0.7 --digits 1000000", "20000"},
      {"mode -l 2 -m 2 -n 0 -q 1 -a 0.7", "-q"},
      {"mode -l 2 -m 2 -a 0.7 --threads 0", "--threads"},
      {"mode -l 2 -m 2 -a 0.7 --digts 5", "did you mean --digits?"},
      {"table -l 2 -m 2 -a 0.7 --shard 0/4", "1 to N"},
      {"spectrun", "did you mean spectrum?"},
      {"", "no command"}};
  for (const auto& [arguments, cause] : cases) {
    const ProcessResult run = run_program(arguments);
    BOOST_TEST_CONTEXT(arguments + " -> " + run.err) {
      BOOST_TEST(run.exit_code == 2);
      BOOST_TEST(run.out.empty());
      BOOST_TEST(std::count(run.err.begin(), run.err.end(), '\n') == 1);
      BOOST_TEST(contains_text(run.err, cause));
    }
  }
}

BOOST_AUTO_TEST_CASE(prints_help_example_and_library_versions) {
  for (const std::string command :
       {"spectrum", "mode", "table", "merge", "verify", "check", "converge", "eigenfunction"}) {
    BOOST_TEST(
        contains_text(run_program(command + " --help").out, "Example:\n  kerrball " + command));
  }
  const std::string text = run_program("--version").out;
  BOOST_TEST((contains_text(text, "FLINT") && contains_text(text, "kernel")));
}

BOOST_AUTO_TEST_CASE(prints_mode_in_every_format) {
  const Json row = run_and_parse_modes("mode -l 2 -m 2 -a 0.7").at(0);
  BOOST_TEST(ball_from_json(row["omega"]).contains(get_fundamental_frequency()));
  BOOST_TEST(format_cell(row["omega"]["radius"]) == "6e-32");
  BOOST_TEST(contains_text(run_program("mode -l 2 -m 2 -a 7/10 --digits 10").out,
                           "0.5326002436 - 0.0807928732i"));
  const TemporaryDirectory directory;
  BOOST_TEST(run_program("mode -l 2 -m 2 -a 0.7 -o " + directory.path("m.CSV")).out.empty());
  BOOST_TEST(contains_text(read_file(directory.path("m.CSV"), 1000),
                           "-2,2,2,0,0,prograde,0.7,0," + format_cell(row["omega"]["re"])));
}

BOOST_AUTO_TEST_CASE(parses_negative_values_ranges_and_q) {
  const Json rows = run_and_parse_modes("mode -l 2 -m -3:-2 -q 0:1 -a -0.7 --digits 8");
  BOOST_REQUIRE(rows.size() == 2);
  BOOST_TEST(ball_from_json(rows[0]["omega"]).contains(get_fundamental_frequency()));
  BOOST_TEST(format_cell(rows[1]["branch"]) == "retrograde");
  BOOST_TEST(format_cell(rows[1]["omega"]["re"]) == "-0.309808130");
}

BOOST_AUTO_TEST_CASE(prints_proved_and_unproved_rows) {
  const Json rows = run_and_parse_modes("mode -l 2 -m 2 -a 0.7,1 --digits 8", 3);
  BOOST_TEST(rows.at(0)["omega"].is_object());
  BOOST_TEST(rows.at(1)["omega"].is_null());
  BOOST_TEST(contains_text(format_cell(rows[1]["cause"]), "m/2"));
}

BOOST_AUTO_TEST_CASE(attributes_absent_mode_to_unproved_continuation) {
  const Json rows = run_and_parse_modes("mode -l 2 -m 2 -n 13 --branch retrograde -a 0.7", 3);
  BOOST_TEST(contains_text(format_cell(rows.at(0)["cause"]), "continuation (not a proof)"));
}

BOOST_AUTO_TEST_CASE(separates_matrix_and_kerr_values_in_spectrum) {
  const Json rows = run_and_parse_modes("spectrum -m 2 -a 0.7 --grid 12x4 --coarse 11x4 --all");
  BOOST_REQUIRE(rows.size() == 96);
  BOOST_TEST(ball_from_json(rows[0]["omega"]).contains(get_fundamental_frequency()));
  BOOST_TEST(
      format_cell(rows[0]["matrix_omega"]["re"]).starts_with("0.5325846644891539202025642393"));
  BOOST_TEST(rows[0]["grid_digits"].get<int>() == 4);
  BOOST_TEST(rows[0]["q"].get<int>() == 0);
  for (const Json& row : rows) {
    BOOST_TEST((row["status"] == "confirmed") == row["omega"].is_object());
    BOOST_TEST((row["status"] == "filtered") ==
               (std::stod(format_cell(row["grid_difference"])) >= 1e-3));
  }
  for (const Json& row :
       run_and_parse_modes("spectrum -m 2 -a 0.7 --grid 8x3 --coarse none --no-confirm")) {
    BOOST_TEST((row["status"] == "unconfirmed" && row["omega"].is_null() && row["n"].is_null()));
  }
}

BOOST_AUTO_TEST_CASE(leaves_spurious_eigenvalues_unconfirmed_on_55x11_grid,
                     *requires_effort(Effort::normal)) {
  const Json rows =
      run_and_parse_modes("spectrum -m 2 -a 0.7 --grid 55x11 --coarse 50x10 --digits 12");
  BOOST_TEST(rows.size() == 194);
  std::set<std::string> labels;
  int recognised = 0;
  for (const Json& row : rows) {
    const std::complex<double> omega = ball_from_json(row["matrix_omega"]).approx();
    if (std::abs(omega - std::complex(-0.001668, -0.283062)) < 1e-5) {
      ++recognised;
      BOOST_TEST(format_cell(row["status"]) == "unconfirmed");
    }
    if (std::abs(omega - std::complex(-0.1193, -9.0245)) < 1e-3) {
      ++recognised;
      BOOST_TEST(format_cell(row["status"]) == "confirmed");
    }
    if (row["q"].is_null()) continue;
    BOOST_TEST(labels.insert(format_json({row["l"], row["q"], row["member"]})).second);
  }
  BOOST_TEST(recognised == 2);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing
