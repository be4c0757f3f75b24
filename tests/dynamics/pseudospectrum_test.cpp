#include "kerrball/dynamics/pseudospectrum.hpp"

#include <string>
#include <vector>

#include <boost/test/unit_test.hpp>

#include "kerrball/ball/relative.hpp"
#include "kerrball/dynamics/gram.hpp"
#include "kerrball/dynamics/matrices.hpp"
#include "kerrball/study/pseudospectra.hpp"
#include "kerrball/support/errors.hpp"
#include "tests/dynamics/operator_problems.hpp"
#include "tests/harness/assertions.hpp"

namespace kerrball::testing::operator_tests {
namespace {

/// Uses only Arb's dense algorithms. With R the resolvent, the eigenvalues of M = G^-1 R* G R are
/// the squared singular values, so tr M^2p / tr M^p <= |R|^2p <= sqrt(tr M^2p).
Real enclose_epsilon_densely(const OperatorProblem& problem, const ComplexRational& z) {
  constexpr Precision bits = 700;
  constexpr int squaring_count = 22;
  const auto invert = [](Matrix a) {
    BOOST_TEST_REQUIRE(acb_mat_inv(a.raw(), a.raw(), bits) != 0);
    return a;
  };
  const auto get_trace = [](const Matrix& a) {
    Complex trace(0, bits);
    acb_mat_trace(trace.raw(), a.raw(), bits);
    return trace.real();
  };
  const Matrix gram = build_gram_matrix(problem, bits);
  const Matrix r = invert(build_frequency_matrix(problem, bits) -
                          z.ball(bits) * Matrix::identity(gram.rows(), bits));
  Matrix adjoint = r;
  acb_mat_conjugate_transpose(adjoint.raw(), r.raw());
  Matrix power = invert(gram) * adjoint * gram * r;
  for (int i = 0; i < squaring_count; ++i) power = power * power;
  const Real trace = get_trace(power * power);
  Real logarithm = log(trace) / 2;
  arb_union(logarithm.raw(), logarithm.raw(), log(trace / get_trace(power)).raw(), bits);
  return exp(-ldexp(logarithm, -squaring_count - 1));
}

}  // namespace

BOOST_AUTO_TEST_SUITE(matrix_pseudospectrum)

BOOST_AUTO_TEST_CASE(matches_the_reference) {
  for (const auto& row : read_data("operator/resolvent.csv")) {
    if (row.at("quantity") != "epsilon") continue;
    const ComplexRational z{Rational::parse(row.at("re_omega")),
                            Rational::parse(row.at("im_omega"))};
    const Rational value = Rational::parse(row.at("value"));
    const Real expected =
        Real(value, 128)
            .inflated(Real(Rational::power_of_ten(decimal_exponent(value) - 9), 128) / 2);
    const long digits = get_effort() == Effort::quick ? 3 : 12;
    const Real ball = enclose_epsilons(read_problem(row), {&z, 1}, digits).values[0].ball;
    BOOST_TEST((ball.overlaps(expected) && has_relative_digits(ball, digits)));
  }
}

BOOST_AUTO_TEST_CASE(matches_a_dense_inverse) {
  std::mt19937_64 generator = make_seeded_generator();
  for (int trial = 0; trial < select_by_effort(2, 12, 300); ++trial) {
    OperatorProblem problem{draw_problem(generator, {3, 2}, {5, 2})};
    problem.derivatives = static_cast<int>(draw_integer(generator, 0, 3));
    if (trial % 2 == 1) problem.perturbation = GridFunction::parse("i*x*sigma+r_plus/r");
    const ComplexRational z{Rational(draw_integer(generator, -200, 200), 100),
                            Rational(draw_integer(generator, -200, 100), 100)};
    const Real expected = enclose_epsilon_densely(problem, z);
    BOOST_TEST_INFO_SCOPE(collocation_tests::describe(problem.collocation)
                          << ", " << z.to_string());
    BOOST_TEST(has_relative_digits(expected, 4));
    for (const long digits : {3, 12, 40}) {
      const Real ball = enclose_epsilons(problem, {&z, 1}, digits).values[0].ball;
      BOOST_TEST((ball.overlaps(expected) && has_relative_digits(ball, digits)));
    }
  }
}

BOOST_AUTO_TEST_CASE(is_exactly_zero_only_for_a_singular_matrix) {
  const std::vector<ComplexRational> points = {{0}, {0, 1}};
  for (const auto& [s, m] : {std::pair{0, 0}, {2, -1}, {1, 1}, {0, 1}, {-2, 2}, {-1, 0}}) {
    for (const std::string text : {"0", "1/r", "1e-40", "(1-x)/7"}) {
      const OperatorProblem problem{make_problem(Gauge::cauchy, s, m, "0.3", {4, 2}),
                                    GridFunction::parse(text)};
      const auto values = enclose_epsilons(problem, points, 3).values;
      Complex determinant(0, 400);
      acb_mat_det(determinant.raw(), build_operator_matrix(problem, 400).raw(), 400);
      BOOST_TEST((arb_is_zero(values[0].ball.raw()) != 0) == determinant.contains_zero());
      BOOST_TEST(determinant.contains_zero() ==
                 (s >= std::abs(m) && (text == "0" || text == "1/r")));
      BOOST_TEST((values[0].cause.empty() && is_certainly_positive(values[1].ball)));
    }
  }
}

BOOST_AUTO_TEST_CASE(does_not_depend_on_the_thread_count) {
  PseudospectrumRequest request{
      .matrices = {.s = {0}, .m = {1}, .spins = {Spin(Rational(1, 2))}, .grid = {6, 2}}};
  for (int k = 0; k < 12; ++k) {
    request.re.emplace_back(k - 5, 4);
    request.im.emplace_back(k - 8, 4);
  }
  const auto serial = certified_pseudospectra(request, {.threads = 1}).at(0).points;
  const auto parallel = certified_pseudospectra(request, {.threads = 3}).at(0).points;
  BOOST_TEST_REQUIRE(serial.size() == 144U);
  BOOST_TEST((serial[13 + 12].at == ComplexRational{request.re[1], request.im[2]}));
  for (std::size_t i = 0; i < serial.size(); ++i) {
    BOOST_TEST(arb_equal(serial[i].matrix_epsilon.value().raw(),
                         parallel[i].matrix_epsilon.value().raw()) != 0);
    BOOST_TEST((serial[i].cause.empty() && serial[i].grid_difference.has_value()));
  }
}

BOOST_AUTO_TEST_CASE(rejects_requests_beyond_the_limits) {
  const OperatorRequest matrices{.m = {2}, .spins = {Spin()}};
  const auto run_request = [&](const std::vector<Rational>& re, long digits) {
    return certified_pseudospectra({.matrices = matrices, .re = re, .im = re, .digits = digits});
  };
  CHECK_THROWS_WITH(run_request({}, 3), BadInput, "0 points");
  CHECK_THROWS_WITH(run_request(std::vector<Rational>(2001), 3), BadInput, "4004001 points");
  CHECK_THROWS_WITH(run_request({1000001}, 3), BadInput, "out of range");
  CHECK_THROWS_WITH(run_request({0}, 1001), BadInput, "digits = 1001");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::operator_tests
