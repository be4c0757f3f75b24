#include "kerrball/dynamics/eigenvectors.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include <boost/test/unit_test.hpp>

#include "kerrball/ball/decimal.hpp"
#include "kerrball/ball/relative.hpp"
#include "kerrball/dynamics/matrices.hpp"
#include "kerrball/study/spectrum.hpp"
#include "kerrball/study/waveforms.hpp"
#include "kerrball/support/errors.hpp"
#include "tests/dynamics/operator_problems.hpp"
#include "tests/harness/assertions.hpp"

namespace kerrball::testing::operator_tests {
namespace {

SpectrumRequest make_spectrum_request(const OperatorProblem& problem) {
  const auto& [sector, gauge, grid, source] = problem.collocation;
  return {.s = {sector.s},
          .m = {sector.m},
          .spins = {sector.a},
          .gauge = gauge,
          .grid = grid,
          .filter = false,
          .confirm = false,
          .derivatives = problem.derivatives};
}

}  // namespace

BOOST_AUTO_TEST_SUITE(matrix_eigenvectors)

BOOST_AUTO_TEST_CASE(condition_numbers_match_the_reference) {
  for (const auto& row : read_data("operator/resolvent.csv")) {
    if (row.at("quantity") != "condition") continue;
    const Complex omega = make_decimal_ball(row.at("re_omega"), row.at("im_omega"), 18);
    const Real condition =
        prove_matrix_extras(read_problem(row), {.condition = true}, {omega}, 20)[0]
            .condition.value();
    BOOST_TEST(has_relative_digits(condition, 20));
    BOOST_TEST(condition.approx() == std::stod(row.at("value")),
               boost::test_tools::tolerance(5e-10));
  }
}

BOOST_AUTO_TEST_CASE(eigenvectors_satisfy_their_equations) {
  std::mt19937_64 generator = make_seeded_generator();
  for (int trial = 0; trial < select_by_effort(2, 8, 100); ++trial) {
    const OperatorProblem problem{draw_problem(generator, {3, 2}, {7, 3}),
                                  GridFunction::parse("x*sigma/9+r_plus/r")};
    const Eigendecomposition system = prove_matrix_eigenvectors(problem, 40);
    const long n = system.right.rows();
    Matrix diagonal(n, n, 200);
    for (long k = 0; k < n; ++k) {
      diagonal.set(k, k, system.values[k]);
      BOOST_TEST(acb_is_one(system.right.entry(0, k)) != 0);
    }
    const Matrix product = system.right * diagonal * system.left;
    BOOST_TEST(acb_mat_overlaps(product.raw(), build_frequency_matrix(problem, 400).raw()) != 0);
    BOOST_TEST(acb_mat_contains((system.left * system.right).raw(), Matrix::identity(n, 2).raw()) !=
               0);
    BOOST_TEST((has_digits(system.right, 40) && has_digits(system.left, 40)));
  }
}

BOOST_AUTO_TEST_CASE(amplitudes_sum_to_the_waveform) {
  for (const char* a : {"0", "0.8"}) {
    SpectrumRequest request =
        make_spectrum_request({make_problem(Gauge::cauchy, -1, 1, a, {8, 3})});
    request.extras.initial_data = {GridFunction::parse("cos(3*sigma)"), GridFunction::parse("i/r")};
    const SectorSpectrum spectrum = certified_spectra(request).at(0);
    Complex sum;
    long zero_count = 0;
    for (const SpectrumRow& row : spectrum.rows) {
      const Complex& amplitude = row.extras.amplitude.value();
      zero_count += amplitude.contains_zero() ? 1 : 0;
      BOOST_TEST((amplitude.contains_zero() ? has_digits(amplitude, 60)
                                            : has_relative_digits(amplitude, 30)));
      sum += amplitude * exp(-5 * times_i(row.eigenvalue.omega()));
    }
    // At a = 0, data that are constant in x excite only the lowest l.
    BOOST_TEST(zero_count == (request.spins[0].sign() == 0 ? 32 : 0));
    const Waveform waveform = certified_waveforms({.matrices = {request.s, request.m, request.spins,
                                                                request.gauge, request.grid},
                                                   .initial_data = *request.extras.initial_data,
                                                   .times = {5},
                                                   .sigmas = {1}})
                                  .at(0);
    BOOST_TEST((sum.overlaps(waveform.values[0].matrix_value.value()) && has_digits(sum, 20)));
  }
}

BOOST_AUTO_TEST_CASE(rejects_a_ball_with_several_eigenvalues) {
  const MatrixExtras result =
      prove_matrix_extras({make_problem(Gauge::radial, 0, 0, "0", {3, 1})}, {.condition = true},
                          {make_decimal_ball("0", "0", -2)}, 10)[0];
  BOOST_TEST(!result.condition);
  BOOST_TEST(check_message_contains(result.cause, "not separated"));
}

BOOST_AUTO_TEST_CASE(a_constant_perturbation_changes_l) {
  SpectrumRequest request =
      make_spectrum_request({make_problem(Gauge::radial, 0, 2, "0", {12, 1})});
  request.filter = true;
  request.extras.condition = true;
  const SectorSpectrum expected = certified_spectra(request).at(0);
  request.m = {1};
  request.confirm = true;
  request.perturbation = GridFunction::parse("4");
  const SectorSpectrum perturbed = certified_spectra(request).at(0);
  BOOST_REQUIRE((!expected.rows.empty() && perturbed.rows.size() == expected.rows.size()));
  for (std::size_t i = 0; i < expected.rows.size(); ++i) {
    const SpectrumRow& row = perturbed.rows[i];
    BOOST_TEST(row.eigenvalue.omega().overlaps(expected.rows[i].eigenvalue.omega()));
    BOOST_TEST((!row.mode && !row.label));
  }
  request.grid = request.coarse_grid();
  const SpectrumRow coarse = certified_spectra(request).at(0).rows.at(0);
  const SpectrumRow& fine = perturbed.rows[0];
  BOOST_TEST(fine.condition_difference.value() ==
                 abs(1 - coarse.extras.condition.value() / fine.extras.condition.value()).approx(),
             boost::test_tools::tolerance(1e-12));
  request.audit = SpectrumAudit{{0, 1, -1, 0}};
  CHECK_THROWS_WITH(certified_spectra(request), BadInput, "expected no perturbation");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::operator_tests
