#include <string>

#include <boost/test/unit_test.hpp>
#include <nlohmann/json.hpp>

#include "io/json.hpp"
#include "kerrball/dynamics/gram.hpp"
#include "kerrball/dynamics/matrices.hpp"
#include "tests/harness/assertions.hpp"
#include "tests/harness/program.hpp"

namespace kerrball::testing::operator_command_tests {
namespace {

std::string run_successfully(const std::string& arguments) {
  const ProcessResult run = run_program(arguments);
  BOOST_TEST_REQUIRE(run.exit_code == 0, run.err);
  return run.out;
}

Json run_as_json(const std::string& arguments) {
  return Json::parse(run_successfully(arguments + " --format json"));
}

}  // namespace

BOOST_AUTO_TEST_SUITE(operator_commands)

BOOST_AUTO_TEST_CASE(printed_matrices_contain_the_exact_ones) {
  const Json result =
      run_as_json("operator -m 2 -a 0.7 --grid 4x2 --gauge cauchy --perturb -x/r --derivatives 1")
          .at("operators")
          .at(0);
  const OperatorProblem problem{
      {{-2, 2, Spin::parse("0.7")}, Gauge::cauchy, {4, 2}}, GridFunction::parse("-x/r"), 1};
  const Matrix l = build_operator_matrix(problem, 400), gram = build_gram_matrix(problem, 400);
  BOOST_TEST(result.at("sigma") == Json({"1", "0.75", "0.25", "0"}));
  for (int i = 0; i < 16; ++i) {
    for (int j = 0; j < 16; ++j) {
      BOOST_TEST(ball_from_json(result.at("L").at(i).at(j)).contains(l.get(i, j)));
      BOOST_TEST(ball_from_json(result.at("gram").at(i).at(j)).contains(gram.get(i, j)));
    }
  }
}

BOOST_AUTO_TEST_CASE(perturbed_rows_have_no_kerr_ball) {
  const std::string arguments =
      "spectrum -m 2 -a 0 --grid 16x1 --perturb '1e-3*r_plus/r' --with condition --psi sigma";
  const Json document = run_as_json(arguments);
  BOOST_TEST((!document.at("modes").empty() && !document.contains("missed")));
  for (const Json& row : document.at("modes")) {
    BOOST_TEST((row.at("omega").is_null() && row.at("status") == "unconfirmed"));
    BOOST_TEST(std::stod(row.at("condition").at("value").get<std::string>()) >= 1);
    BOOST_TEST(!ball_from_json(row.at("matrix_amplitude")).contains_zero());
  }
  BOOST_TEST(check_message_contains(run_successfully(arguments + " --format csv"),
                                    "value_condition,radius_condition"));
}

BOOST_AUTO_TEST_CASE(evolve_lists_each_time_and_point) {
  const Json values =
      run_as_json("evolve -m 2 -a 0.7 --grid 6x3 --psi 'sigma*x' --t 0:2:1 --sigma 0.5,1 --x -0.5")
          .at("values");
  BOOST_TEST_REQUIRE(values.size() == 6U);
  BOOST_TEST((values[3].at("t") == "0" && values[3].at("sigma") == "1"));
  BOOST_TEST(ball_from_json(values[0].at("matrix_value")).contains(Complex(-1, 64) / 4));
  BOOST_TEST(std::stod(values[1].at("grid_difference").get<std::string>()) > 0);
}

BOOST_AUTO_TEST_CASE(eigenfunction_accepts_one_angular_point) {
  const Json values =
      run_as_json(
          "eigenfunction -l 2 -m 2 -a 0 --grid 20x1 --sigma 1 --x -0.5 --digits 9 --chebyshev")
          .at("values");
  BOOST_TEST(ball_from_json(values.at(0).at(0)).contains(Complex(1, 64)));
}

BOOST_AUTO_TEST_CASE(evolve_warns_of_an_unresolved_solution) {
  const std::string command = "evolve -m 2 -a 0 --grid 24x1 --t 0:40:10 --digits 6 --psi ";
  BOOST_TEST(check_message_contains(run_program(command + "'exp(-(r-5)^2)'").err, "not resolve"));
  BOOST_TEST(run_program(command + "'sigma*(1-sigma)'").err.empty());
}

BOOST_AUTO_TEST_CASE(invalid_input_names_its_cause) {
  const auto check_rejected = [](const std::string& arguments, const char* fragment) {
    const ProcessResult run = run_program(arguments + " -m 2 -a 0.7");
    BOOST_TEST(run.exit_code == 2, arguments);
    BOOST_TEST(check_message_contains(run.err, fragment));
  };
  check_rejected("operator --perturb '1+*x'", "--perturb: at position 3");
  check_rejected("spectrum --perturb 1/Delta", "--perturb: perturbation is not finite at the node");
  check_rejected("spectrum --psi-dot r", "--psi-dot: psi_dot is not finite");
  check_rejected("spectrum --perturb 1 --grid 500x11", "at most 4000");
  check_rejected("evolve --t 1", "no initial data");
  check_rejected("evolve --psi 1 --t -1", "out of range");
  check_rejected("evolve --psi 1 --t 1 --grid 8x1", "1 point in x at a = 0");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::operator_command_tests
