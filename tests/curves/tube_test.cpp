#include "kerrball/curves/tube.hpp"

#include <cmath>
#include <vector>

#include <boost/test/unit_test.hpp>

#include "kerrball/ball/bounds.hpp"
#include "kerrball/support/errors.hpp"
#include "tests/harness/assertions.hpp"

namespace kerrball::curves {
namespace {

Real to_real(double x) { return Real::from_double(x, 200); }

/// F = (f(t, x), y), or with the components swapped, around P = 0. `size` is a valid bound within
/// `polydisc_radius`.
struct ModelProblem {
  TubeEstimates compute_estimates() const {
    const FunctionsAt functions = [&](const Real& t, const ComplexPair&) {
      const PairFunction first = [this, t](const ComplexPair& z) {
        return f(t.at(200), z[component]);
      };
      const PairFunction second = [this](const ComplexPair& z) { return z[1 - component]; };
      return component == 0 ? std::array{first, second} : std::array{second, first};
    };
    TubeBounds bounds{rho, polydisc_radius, {to_real(1), to_real(1)}};
    bounds.size[component] = to_real(size);
    return estimate_tube({ChebyshevPolynomial(), ChebyshevPolynomial()}, functions, bounds, plan);
  }
  Tube compute_tube() const { return prove_tube(compute_estimates(), polydisc_radius); }

  std::function<Complex(const Real& t, const Complex& x)> f;
  double size;
  int component = 0;
  double rho = 4;
  TubePlan plan = {16, 2, 40, 200};
  double polydisc_radius = 1;
};

/// sin(theta) sin(degree theta) at t = cos(theta). It vanishes at the nodes of that degree, comes
/// near 1 between them, and is about rho^(degree + 1) / 4 on E(rho).
Complex evaluate_nodal_polynomial(long degree, const Real& t) {
  std::vector<Complex> c(degree + 2);
  c[degree - 1] = to_real(0.5);
  c[degree + 1] = to_real(-0.5);
  return ChebyshevPolynomial(c)(t);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(tubes)

BOOST_AUTO_TEST_CASE(radius_is_tight) {
  for (const int component : {0, 1}) {
    const auto f = [](const Real& t, const Complex& x) { return 2 * x - to_real(2e-5) * sqr(t); };
    const double radius = ModelProblem{f, 2.01, component}.compute_tube().radius.approx();
    BOOST_TEST(radius >= 1e-5);
    BOOST_TEST(radius < 1.01e-5);
  }
}

BOOST_AUTO_TEST_CASE(bounds_residual_between_nodes) {
  for (const int component : {0, 1}) {
    const auto f = [](const Real& t, const Complex& x) {
      return x / 1000 - to_real(1e-13) * evaluate_nodal_polynomial(16, t);
    };
    const ModelProblem problem{
        f, 0.001 + 1e-13 * 0.251 * std::pow(16, 17), component, 16, {16, 1, 80, 200}};
    BOOST_TEST(problem.compute_estimates().residual.approx() >= 1e-10);
    BOOST_TEST(problem.compute_estimates().residual.approx() < 2e-10);
  }
}

BOOST_AUTO_TEST_CASE(rejects_jacobian_singular_between_nodes) {
  const auto f = [](const Real& t, const Complex& x) {
    return x * (1 + to_real(1.1) * evaluate_nodal_polynomial(8, t));
  };
  const ModelProblem problem{f, 1 + 1.1 * 0.27 * std::pow(4, 9), 0, 4, {8, 8, 60, 200}};
  BOOST_TEST(problem.compute_estimates().contraction_defect.approx() >= 1.05);
  CHECK_THROWS_WITH(problem.compute_tube(), Unproved, "Jacobian");
}

BOOST_AUTO_TEST_CASE(rejects_jacobian_that_changes_sign) {
  const auto f = [](const Real& t, const Complex& x) { return x * (t - to_real(0.3)); };
  CHECK_THROWS_WITH((ModelProblem{f, 2.5}.compute_tube()), Unproved, "Jacobian");
}

BOOST_AUTO_TEST_CASE(second_zero_limits_uniqueness_radius) {
  const auto f = [](const Real&, const Complex& x) { return x + 1000 * sqr(x); };
  ModelProblem pair{f, 1001};
  BOOST_TEST(pair.compute_estimates().curvature.approx() >= 24 * 1001);
  BOOST_TEST(pair.compute_tube().unique_radius.approx() < 0.5e-3);
  BOOST_TEST(pair.compute_tube().unique_radius.approx() > 1e-5);
  // Over a long step the quotient is 1.98 where the derivative is 1.
  pair.plan.step_bits = 10;
  BOOST_TEST(pair.compute_estimates().contraction_defect.approx() >= 0.49);
  pair.plan.step_bits = 0;
  CHECK_THROWS_WITH(pair.compute_estimates(), Unproved, "step 2^-0");
}

BOOST_AUTO_TEST_CASE(estimates_match_proof_constants) {
  constexpr double size = 3, polydisc_radius = 0.25, interpolation = 4.0 / (3 * 4 * 4 * 4 * 4);
  const ModelProblem line{[](const Real&, const Complex& x) { return x; },
                          size,
                          0,
                          4,
                          {4, 1, 60, 200},
                          polydisc_radius};
  const auto [residual, defect, curvature] = line.compute_estimates();
  const auto tolerance = boost::test_tools::tolerance(1e-6);
  BOOST_TEST(residual.approx() == size * interpolation, tolerance);
  // A row of the Jacobian has two entries.
  BOOST_TEST(defect.approx() == 2 * (2 * size / polydisc_radius) * interpolation, tolerance);
  BOOST_TEST(curvature.approx() == 2 * 12 * size / (polydisc_radius * polydisc_radius), tolerance);
}

BOOST_AUTO_TEST_CASE(low_precision_nodes_increase_bounds) {
  ModelProblem line{[](const Real&, const Complex& x) { return x; }, 1};
  BOOST_TEST(line.compute_estimates().residual.approx() < 1e-15);
  BOOST_TEST(line.compute_estimates().contraction_defect.approx() < 1e-8);
  line.plan.precision = 20;
  BOOST_TEST(line.compute_estimates().residual.approx() > 1e-8);
  BOOST_TEST(line.compute_estimates().contraction_defect.approx() > 1e-7);
}

BOOST_AUTO_TEST_CASE(checks_contraction_inequality) {
  const Tube tube = prove_tube({to_real(0.01), to_real(0.5), to_real(2)}, 1);
  BOOST_TEST(tube.unique_radius.approx() <= 0.125);
  // The smallest r with 0.01 + (0.5 + 2r) r <= r.
  BOOST_TEST(tube.radius.approx() >= 0.02192);
  BOOST_TEST(tube.radius.approx() < 0.025);
  BOOST_TEST(prove_tube({to_real(1e-5), to_real(0.5), to_real(2)}, 0.01).unique_radius.approx() <=
             0.005);
  CHECK_THROWS_WITH(prove_tube({to_real(0.032), to_real(0.5), to_real(2)}, 1), Unproved,
                    "residual 0.032");
  CHECK_THROWS_WITH(prove_tube({to_real(1e-9), to_real(1.5), to_real(2)}, 1), Unproved, "Jacobian");
  CHECK_THROWS_WITH(prove_tube({make_indeterminate().real(), to_real(0.5), to_real(2)}, 1),
                    Unproved, "residual");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::curves
