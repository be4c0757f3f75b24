#include "kerrball/dynamics/matrices.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include <boost/test/unit_test.hpp>

#include "kerrball/ball/decimal.hpp"
#include "kerrball/ball/transpose.hpp"
#include "kerrball/collocation/spectrum.hpp"
#include "kerrball/dynamics/gram.hpp"
#include "kerrball/support/errors.hpp"
#include "tests/dynamics/operator_problems.hpp"
#include "tests/harness/assertions.hpp"

namespace kerrball::testing::operator_tests {
namespace {

constexpr Precision matrix_bits = 200;

std::vector<Complex> sample_text(const std::string& text, const CollocationProblem& problem) {
  return GridFunction::parse(text).evaluate(problem, matrix_bits, "f");
}

Complex compute_energy(const OperatorProblem& problem, const std::string& text, int block) {
  const Matrix u = make_column(sample_text(text, problem.collocation));
  return (transpose(u) * build_gram_blocks(problem, matrix_bits)[block] * u).get(0, 0);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(operator_matrices)

BOOST_AUTO_TEST_CASE(binds_kerr_variables_in_both_gauges) {
  for (const Gauge gauge : {Gauge::radial, Gauge::cauchy}) {
    const CollocationProblem problem = make_problem(gauge, -2, 2, "0.6", {5, 3});
    const std::string sigma = gauge == Gauge::radial ? "1.8/r" : "1.6/(r-0.2)";
    for (const std::string& text : {sigma + "-sigma", std::string("Delta/r^2-(1-2/r+a^2/r^2)"),
                                    std::string("r_plus+i*r_minus-1.8-0.2*i"),
                                    std::string("sqrt(Delta)/r-sqrt(1-2/r+0.36/r^2)")}) {
      for (const Complex& value : sample_text(text, problem))
        BOOST_TEST((value.contains_zero() && has_digits(value, 55)), text);
    }
  }
}

BOOST_AUTO_TEST_CASE(names_the_node_of_an_invalid_value) {
  const CollocationProblem problem = make_problem(Gauge::radial, -2, 2, "0.7", {5, 3});
  CHECK_THROWS_WITH(sample_text("r", problem), BadInput, "f is not finite at the node (4, 0)");
  CHECK_THROWS_WITH(sample_text("1/Delta", problem), BadInput, "sigma = 1 and x = 1");
  CHECK_THROWS_WITH(sample_text("1/x", problem), BadInput, "node (0, 1)");
  CHECK_THROWS_WITH(sample_text("1/(r-r_plus)", problem), BadInput, "node (0, 0)");
  CHECK_THROWS_WITH(sample_text("exp(1e4*sigma)", problem), BadInput, "exceeds the limit");
  CHECK_THROWS_WITH(sample_text("log(-1+i*sin(pi))", problem), BadInput, "discontinuous");
  CHECK_THROWS_WITH(GridFunction({5, 3}, {{1}}), BadInput, "one per node");
}

BOOST_AUTO_TEST_CASE(interpolates_values_on_another_grid) {
  // sigma^2 x on the grid 3x2.
  const GridFunction values({3, 2}, {{1}, {-1}, {Rational(1, 4)}, {Rational(-1, 4)}, {0}, {0}});
  const CollocationProblem problem = make_problem(Gauge::radial, 0, 0, "0", {6, 5});
  const std::vector<Complex> expected = sample_text("sigma^2*x", problem);
  const std::vector<Complex> actual = values.evaluate(problem, matrix_bits, "f");
  for (std::size_t k = 0; k < expected.size(); ++k) BOOST_TEST(actual[k].overlaps(expected[k]));
}

BOOST_AUTO_TEST_CASE(subtracts_the_perturbation_from_l1) {
  // A constant V = 4 changes l(l+1) from 2 to 6, which at a = 0 and s = 0 is m = 1 to m = 2.
  const OperatorProblem perturbed{make_problem(Gauge::radial, 0, 1, "0", {6, 1}),
                                  GridFunction::parse("4")};
  const OperatorProblem expected{make_problem(Gauge::radial, 0, 2, "0", {6, 1})};
  BOOST_TEST(acb_mat_overlaps(build_frequency_matrix(perturbed, matrix_bits).raw(),
                              build_frequency_matrix(expected, matrix_bits).raw()) != 0);
}

BOOST_AUTO_TEST_CASE(one_angular_point_selects_the_lowest_l) {
  const MatrixSpectrum larger =
      prove_matrix_spectrum(make_problem(Gauge::radial, -2, 1, "0", {7, 3}), 20);
  for (const Solver solver : {Solver::separable, Solver::qr}) {
    const MatrixSpectrum spectrum =
        prove_matrix_spectrum(make_problem(Gauge::radial, -2, 1, "0", {7, 1}), 20, solver);
    BOOST_TEST((spectrum.solver == solver), spectrum.fallback_reason);
    BOOST_TEST(spectrum.eigenvalues.size() == 14U);
    for (const MatrixEigenvalue& value : spectrum.eigenvalues) {
      BOOST_TEST(std::ranges::any_of(larger.eigenvalues, [&](const MatrixEigenvalue& other) {
        return other.omega().overlaps(value.omega()) &&
               other.separation()->contains(Complex(4, matrix_bits));
      }));
    }
  }
}

BOOST_AUTO_TEST_CASE(integrates_the_energy_exactly) {
  const auto check_energy = [](const Complex& energy, const Rational& expected) {
    BOOST_TEST((energy.contains(Real(expected, 2 * matrix_bits)) && has_digits(energy, 45)),
               proved_digits(energy, 10));
  };
  // For s = 0, m = 1 and a = 0, the weight is 1 - x^2, alpha2 = sigma^2 (1 - sigma), and
  // w = 4 (1 + sigma). The data have the highest degree that the grid represents.
  OperatorProblem problem{make_problem(Gauge::radial, 0, 1, "0", {3, 2})};
  const Rational x2_integral(4, 15), gradient_integral(16, 15);
  const Rational energy =
      ((Rational(4, 30) + Rational(1, 6) + Rational(2, 5)) * x2_integral + gradient_integral / 5) /
      2;
  check_energy(compute_energy(problem, "sigma^2*x", 0), energy);
  check_energy(compute_energy(problem, "sigma^2*x", 1),
               2 * (Rational(1, 5) + Rational(1, 6)) * x2_integral);
  problem.derivatives = 1;
  check_energy(compute_energy(problem, "sigma^2*x", 0),
               energy + 2 * ((Rational(1, 12) + Rational(1, 4) + Rational(2, 3)) * x2_integral +
                             gradient_integral / 3));
}

BOOST_AUTO_TEST_CASE(rejects_problems_beyond_the_limits) {
  OperatorProblem problem{make_problem(Gauge::radial, -2, 2, "0.7", {200, 11})};
  CHECK_THROWS_WITH(validate(problem), BadInput, "4400 rows");
  problem = problem.with_grid({4, 2});
  for (const int derivatives : {-1, 17}) {
    problem.derivatives = derivatives;
    CHECK_THROWS_WITH(build_gram_matrix(problem, 64), BadInput, "expected 0 to 16");
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::operator_tests
