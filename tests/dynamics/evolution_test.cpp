#include "kerrball/dynamics/evolution.hpp"

#include <string>
#include <vector>

#include <boost/test/unit_test.hpp>

#include "kerrball/ball/decimal.hpp"
#include "kerrball/ball/transpose.hpp"
#include "kerrball/dynamics/matrices.hpp"
#include "kerrball/kerr/horizons.hpp"
#include "kerrball/study/waveforms.hpp"
#include "kerrball/support/errors.hpp"
#include "tests/dynamics/operator_problems.hpp"
#include "tests/harness/assertions.hpp"
#include "verify/operator.hpp"

namespace kerrball::testing::operator_tests {
namespace {

EvolutionRequest make_evolution_request(const CollocationProblem& problem, const std::string& psi,
                                        const std::string& psi_dot) {
  const Sector& sector = problem.sector;
  return {.matrices = {{sector.s}, {sector.m}, {sector.a}, problem.gauge, problem.grid},
          .coarse = {.is_enabled = false},
          .initial_data = {GridFunction::parse(psi), GridFunction::parse(psi_dot)}};
}

}  // namespace

BOOST_AUTO_TEST_SUITE(evolution)

BOOST_AUTO_TEST_CASE(contains_the_reference_waveform) {
  const auto rows = read_data("operator/waveforms.csv");
  EvolutionRequest request = make_evolution_request(read_problem(rows[0]).collocation,
                                                    rows[0].at("psi"), rows[0].at("psi_dot"));
  request.digits = 40;
  for (const auto& row : rows) request.times.push_back(Rational::parse(row.at("t")));
  const Waveform waveform = certified_waveforms(request).at(0);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Complex expected = make_decimal_ball(rows[i].at("re_value"), rows[i].at("im_value"), 32);
    BOOST_TEST(expected.contains(waveform.values[i].matrix_value.value()), rows[i].at("t"));
  }
}

BOOST_AUTO_TEST_CASE(contains_the_matrix_exponential) {
  constexpr Precision bits = 1200;
  std::mt19937_64 generator = make_seeded_generator();
  for (int trial = 0; trial < select_by_effort(3, 12, 200); ++trial) {
    OperatorProblem problem{draw_problem(generator, {2, 2}, {5, 2})};
    if (trial % 2 == 1) problem.perturbation = GridFunction::parse("(1+i*x)*cos(9*sigma)/3");
    const InitialData data{GridFunction::parse("exp(-r/4)+i*x"), GridFunction::parse("1e20*sigma")};
    const Rational time(draw_integer(generator, 0, 1000), 7);
    const long digits = draw_integer(generator, 1, 60);
    const long n = problem.collocation.grid.matrix_size();
    const Matrix values =
        evolve_functionals(
            problem, data, [n](Precision precision) { return Matrix::identity(n, precision); },
            {time}, digits)
            .values;

    const Real tau = Real(time, bits) / outer_horizon(problem.collocation.sector.a, bits);
    Matrix propagator = Complex(tau) * build_operator_matrix(problem, bits);
    acb_mat_exp(propagator.raw(), propagator.raw(), bits);
    const Matrix expected = propagator * build_initial_state(data, problem.collocation, bits);
    BOOST_TEST_CONTEXT(collocation_tests::describe(problem.collocation)) {
      BOOST_TEST(acb_mat_contains(transpose(values).raw(), expected.raw()) != 0);
      BOOST_TEST(has_digits(values, digits));
    }
  }
}

BOOST_AUTO_TEST_CASE(interpolates_between_nodes) {
  EvolutionRequest request = make_evolution_request(
      make_problem(Gauge::cauchy, 1, 0, "-0.4", {5, 3}), "sigma^4*x^2+i*x", "0");
  request.coarse = {.grid = Grid{3, 3}};
  request.times = {0};
  request.sigmas = {Rational(1, 3), Rational(1, 2)};
  request.xs = {Rational(-1, 5), 0};
  for (const Waveform& waveform : certified_waveforms(request)) {
    const Rational root = waveform.sigma * waveform.sigma * waveform.x;
    const WaveformValue& value = waveform.values.at(0);
    BOOST_TEST(
        value.matrix_value.value().contains(ComplexRational{root * root, waveform.x}.ball(999)));
    // The coarse grid is exact at its nodes only.
    BOOST_TEST((value.grid_difference.value() > 0) ==
               (waveform.sigma == Rational(1, 3) && waveform.x != 0));
  }
}

BOOST_AUTO_TEST_CASE(reports_a_value_beyond_the_limit) {
  EvolutionRequest request =
      make_evolution_request(make_problem(Gauge::radial, 0, 0, "0", {6, 1}), "1", "0");
  request.matrices.perturbation = GridFunction::parse("-100");
  request.times = {1, max_evolution_time};
  const Waveform waveform = certified_waveforms(request).at(0);
  BOOST_TEST(waveform.approx_growth_rate > 0);
  BOOST_TEST((waveform.values[0].matrix_value && !waveform.values[1].matrix_value));
  BOOST_TEST(check_message_contains(waveform.cause, "exceeds the limit"));
}

BOOST_AUTO_TEST_CASE(rejects_invalid_requests) {
  EvolutionRequest request =
      make_evolution_request(make_problem(Gauge::radial, 0, 0, "0", {6, 2}), "1", "0");
  CHECK_THROWS_WITH(certified_waveforms(request), BadInput, "0 values");
  request.times = {-1};
  CHECK_THROWS_WITH(certified_waveforms(request), BadInput, "expected 0 to 1000000000");
  request.times = {1};
  request.sigmas = {2};
  CHECK_THROWS_WITH(certified_waveforms(request), BadInput, "expected 0 to 1");
  request.sigmas = {1};
  request.coarse = {.grid = Grid{6, 2}};
  CHECK_THROWS_WITH(certified_waveforms(request), BadInput, "not coarser");
}

BOOST_AUTO_TEST_CASE(identities_pass_and_detect_a_wrong_evolution) {
  for (const verify::Comparison& comparison : verify::compare_operator_identities({}))
    BOOST_TEST(comparison.passed, comparison.name << ": " << comparison.message);
  const auto evolve_perturbed = [](OperatorProblem problem, const auto&... arguments) {
    problem.perturbation = GridFunction::parse("-1");
    return evolve_functionals(problem, arguments...);
  };
  for (const verify::Comparison& comparison :
       verify::compare_operator_identities({}, evolve_perturbed))
    BOOST_TEST(!comparison.passed, comparison.name);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::operator_tests
