#include <algorithm>
#include <cmath>
#include <filesystem>

#include <boost/test/unit_test.hpp>
#include <nlohmann/json.hpp>

#include "io/files.hpp"
#include "io/json.hpp"
#include "tests/harness/assertions.hpp"
#include "tests/harness/fixtures.hpp"
#include "tests/harness/program.hpp"

namespace kerrball {
namespace {

using testing::run_program;

Json run_and_parse_json(const std::string& arguments, int exit_code = 0) {
  const testing::ProcessResult run = run_program(arguments + " --format json");
  BOOST_TEST_REQUIRE(run.exit_code == exit_code, run.err);
  return Json::parse(run.out);
}

double parse_double(const Json& text) { return std::stod(text.get<std::string>()); }

/// The SVG that a call draws.
std::string run_and_read_svg(const std::string& arguments) {
  const testing::TemporaryDirectory directory;
  const testing::ProcessResult run = run_program(arguments + " --plot " + directory.path("a.svg"));
  BOOST_TEST_REQUIRE((run.exit_code == 0 && run.err.empty()), run.err);
  return read_file(directory.path("a.svg"), 1 << 24);
}

BOOST_AUTO_TEST_SUITE(study_commands)

BOOST_AUTO_TEST_CASE(converge_gives_a_series_for_each_gauge) {
  const Json series =
      run_and_parse_json("converge -l 2 -m 2 -a 0.5 --gauge both --sizes 5:20:5").at("series");
  BOOST_TEST_REQUIRE(series.size() == 2U);
  BOOST_TEST(series[1].at("gauge") == "cauchy");
  BOOST_TEST(series[1].at("points").at(3).at("N") == 20);
  BOOST_TEST(series[1].at("points").at(3).at("grid") == "21x5");
  BOOST_TEST(parse_double(series[1].at("points").at(3).at("error")) < 1e-6);
  BOOST_TEST(parse_double(series[1].at("points").at(3).at("eigenfunction_error")) <
             parse_double(series[1].at("points").at(0).at("eigenfunction_error")) / 100);
  BOOST_TEST(parse_double(series[0].at("fit").at("exponent")) < 1);
  BOOST_TEST(parse_double(series[0].at("fit").at("rate")) > 0);
}

BOOST_AUTO_TEST_CASE(eigenfunction_gives_the_same_values_as_json_and_csv) {
  const std::string call =
      "eigenfunction -l 2 -m 2 -a 0.7 --grid 12x5 --project spherical --chebyshev";
  const Json result = run_and_parse_json(call);
  BOOST_TEST(result.at("sigma").size() == 12U);
  BOOST_TEST(result.at("x").at(4) == "-1");
  BOOST_TEST(parse_double(result.at("values").at(0).at(0).at("re")) == 1);
  BOOST_TEST(result.at("projection").at(4).at("l") == 6);
  double sum = 0;  // every T_k is 1 at (1, 1)
  for (const Json& row : result.at("chebyshev")) {
    for (const Json& c : row) sum += parse_double(c.at("re"));
  }
  BOOST_TEST(std::abs(sum - 1) < 1e-12);

  const std::string csv = run_program(call + " --format csv").out;
  BOOST_TEST(std::count(csv.begin(), csv.end(), '\n') == 1 + 60 + 60 + 5);
  for (const Json& ball : {result["values"][7][3], result["projection"][2]["coefficient"]}) {
    BOOST_TEST(csv.find(ball.at("im").get<std::string>()) != std::string::npos);
  }
}

BOOST_AUTO_TEST_CASE(returns_only_exact_values_without_grid) {
  const std::string call =
      "eigenfunction -l 3 -m 2 -a 0.7 --sigma 0,0.5,1 --x -1,1 --project both --digits 12";
  const Json with_grid = run_and_parse_json(call + " --grid 24x11"),
             without_grid = run_and_parse_json(call + " --grid none");
  BOOST_TEST(without_grid.at("exact_values") == with_grid.at("exact_values"));
  BOOST_TEST(without_grid.at("horizon_slope") == with_grid.at("horizon_slope"));
  BOOST_TEST((without_grid.at("grid").is_null() && !without_grid.contains("values") &&
              !without_grid.contains("matrix_omega")));
  BOOST_TEST(parse_double(with_grid.at("eigenfunction_error")) < 1e-6);
  for (const Json& term : with_grid.at("projection")) {
    BOOST_TEST(
        abs(ball_from_json(term.at("exact")) - ball_from_json(term.at("normalised"))).approx() <
        1e-6);
  }
  BOOST_TEST(without_grid.at("projection").at(2).at("exact") ==
             with_grid.at("projection").at(2).at("exact"));
  BOOST_TEST(!without_grid.at("projection").at(2).contains("normalised"));
  const std::string csv = run_program(call + " --grid none --format csv").out;
  BOOST_TEST(csv.find(without_grid["exact_values"][0][0].at("im").get<std::string>()) !=
             std::string::npos);
  BOOST_TEST(
      run_and_read_svg(call + " --grid none --panels radial,projection,slope").find("normalised") !=
      std::string::npos);
}

BOOST_AUTO_TEST_CASE(returns_null_values_for_unresolved_mode) {
  const Json both =
      run_and_parse_json("eigenfunction -l 2 -m 2 -n 0,6 -a 0 --grid 5x2", 3).at("eigenfunctions");
  BOOST_TEST(both.at(0).at("values").size() == 5U);
  BOOST_TEST(both.at(1).at("values").is_null());
  BOOST_TEST(both.at(1).at("cause").is_string());
  BOOST_TEST(both.at(1).at("exact_values").size() == 5U);
}

BOOST_AUTO_TEST_CASE(reports_cause_of_invalid_requests) {
  for (const auto& [arguments, cause] : std::vector<std::pair<std::string, std::string>>{
           {"converge -a 0.5 --sizes 0", "--sizes"},
           {"converge -a 0.5 --sizes 100000", "--sizes"},
           {"converge -a 0.5 --fixed 10", "--fixed"},
           {"converge -a 1 --gauge both", "Cauchy"},
           {"converge -a 0.5 --plot a.jpg", "--plot"},
           {"converge -a 0.5 --plot-source", "requires --plot"},
           {"converge -a 0.5 --plot a.svg -o ./a.svg", "unsupported format"},
           {"mode -a 0.5 --plot a.svg --plot-window 1:0,-1:0", "--plot-window"},
           {"mode -a 0.5 --plot a.svg --plot-window 0:1", "--plot-window"},
           {"mode -a 0.5 --plot a.svg --plot-window 0:1e999,0:1", "--plot-window"},
           {"eigenfunction -a 0.5 --sigma 1.5", "--sigma"},
           {"eigenfunction -a 0.5 --x -2", "--x"},
           {"eigenfunction -a 0.5 --grid none --chebyshev", "--chebyshev: "},
           {"eigenfunction -a 0.5 --grid none --plot a.svg --panels chebyshev", "requires a grid"},
           {"eigenfunction -a 1 --grid none --gauge cauchy", "Cauchy"},
           {"eigenfunction -a 0.5 --grid 20x2", "3 points in x"},
           {"eigenfunction -a 0.5 --project-at 1", "--project"},
           {"eigenfunction -a 0.5 --sigma 0:1:1e-4 --x 0:1:1e-4", "at most 4000000"},
           {"eigenfunction -a 0.5 --plot a.svg --panels projection", "--project"}}) {
    const testing::ProcessResult run = run_program(arguments + " -l 4 -m 2");
    BOOST_TEST(run.exit_code == 2, arguments);
    BOOST_TEST(run.err.find(cause) != std::string::npos, run.err);
  }
  BOOST_TEST(run_program("slices -a 0").exit_code == 2);
}

BOOST_AUTO_TEST_CASE(draws_every_plot_kind) {
  std::vector<std::pair<std::string, std::string>> cases = {
      {"converge -l 2 -m 2 -a 0.5 --sizes 5:11:2", "exponent 1"},
      {"converge -l 2 -m 2 -q 0,1 -a 0.5 --sizes 8", "retrograde"},
      {"eigenfunction -l 2 -m 2 -a 0.3,0.5 --grid 12x5 --project both "
       "--panels surface,radial,angular,projection,chebyshev,slope",
       "horizon slope"},
      {"spectrum -m 2 -a 0.5 --grid 14x4 --all", "filtered out"},
      {"mode -l 2 -m 2 -a 0.5 --plot-labels q --plot-window -1:1,-1:0", "(0, 2, 2)"},
      {"table -l 2 -m 2 -a 0,0.5 --digits 5", "a/M = 0.5"},
      {"slices", "Cauchy horizon"}};
  cases.resize(testing::select_by_effort(3, 7, 7));
  for (const auto& [arguments, text] : cases) {
    BOOST_TEST(run_and_read_svg(arguments).find(text) != std::string::npos, arguments);
  }
}

BOOST_AUTO_TEST_CASE(writes_results_without_gnuplot) {
  const testing::TemporaryDirectory directory;
  const testing::ProcessResult run = testing::run_shell(
      "PATH=" + directory.path("") + " \"$KERRBALL\" converge -l 2 -m 2 -a 0 --sizes 10 --plot " +
      directory.path("a.png"));
  BOOST_TEST(run.exit_code == 0);
  BOOST_TEST(run.out.find("11x3") != std::string::npos);
  BOOST_TEST(run.err.find("install") != std::string::npos);
}

BOOST_AUTO_TEST_CASE(figures_script_draws_selected_figures,
                     *testing::requires_effort(testing::Effort::normal)) {
  const testing::TemporaryDirectory directory;
  const auto run_figures_script = [&](const std::string& arguments) {
    return testing::run_shell("scripts/figures '" + directory.path("a b") + "' " + arguments);
  };
  const testing::ProcessResult run = run_figures_script("--type svg 3");
  BOOST_TEST_REQUIRE(run.exit_code == 0, run.err);
  BOOST_TEST(read_file(directory.path("a b/3-labels.svg"), 1 << 24).find("(5, 2, −2)") !=
             std::string::npos);
  BOOST_TEST(std::distance(std::filesystem::directory_iterator(directory.path("a b")), {}) == 3);
  for (const char* bad : {"8", "--type jpg", "--type", "--fast", "second"}) {
    BOOST_TEST(run_figures_script(bad).exit_code == 2, bad);
  }
}

BOOST_AUTO_TEST_CASE(slices_are_spacelike_outside_horizon_and_reach_null_infinity) {
  const Json points = run_and_parse_json("slices -a 0.9").at("points");
  BOOST_TEST(std::abs(parse_double(points[0]["X"]) + parse_double(points[0]["T"]) - 2) < 1e-3);
  for (std::size_t i = 1; i < points.size(); ++i) {
    if (points[i]["tau"] != points[i - 1]["tau"] || parse_double(points[i]["r"]) < 1) continue;
    const double dx = parse_double(points[i - 1]["X"]) - parse_double(points[i]["X"]);
    const double dt = parse_double(points[i - 1]["T"]) - parse_double(points[i]["T"]);
    BOOST_TEST(std::abs(dt) <= dx + 2e-4);  // the coordinates have five digits
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace kerrball
