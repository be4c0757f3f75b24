// The QR solver on collocation matrices.
#include <boost/test/unit_test.hpp>

#include <algorithm>
#include <atomic>

#include "kerrball/ball/decimal.hpp"
#include "kerrball/collocation/operator.hpp"
#include "kerrball/eigen/eigenvalues.hpp"
#include "tests/harness/assertions.hpp"
#include "tests/harness/fixtures.hpp"

namespace kerrball::testing::eigen_tests {
namespace {

/// Each row of the file, accurate to 10^-accuracy, must intersect exactly one ball, and QR must run
/// once.
void check_against_file(const CollocationProblem& problem, const std::string& file, long digits,
                        long accuracy) {
  std::atomic<int> qr_runs = 0;
  const Execution execution{0, [&](std::string_view stage, double fraction) {
                              if (stage == "Hessenberg form" && fraction == 0) ++qr_runs;
                            }};
  const auto spectrum = certified_eigenvalues(
      [&](Precision precision) { return build_collocation_matrix(problem, precision); }, digits,
      execution);
  BOOST_TEST(qr_runs == 1);

  std::vector<Complex> unmatched;
  for (const MatrixEnclosure& s : spectrum) {
    BOOST_TEST(has_digits(s.ball(), digits));
    BOOST_TEST(s.multiplicity() == 1);
    unmatched.push_back(omega_from_eigenvalue(s.ball(), problem.sector.a));
  }
  for (const auto& row : read_data("matrix/" + file)) {
    const Complex known = make_decimal_ball(row.at("re_omega"), row.at("im_omega"), accuracy);
    const auto overlap_count =
        std::erase_if(unmatched, [&](const Complex& z) { return z.overlaps(known); });
    BOOST_TEST(overlap_count == 1U, file << ": " << known.approx());
  }
  BOOST_TEST(unmatched.empty());
}

}  // namespace

BOOST_AUTO_TEST_SUITE(qr_on_operators)

BOOST_AUTO_TEST_CASE(small_grids_match_the_stored_spectra,
                     *testing::requires_effort(Effort::normal)) {
  const Spin a = Spin::parse("0.7");
  const Grid grid{12, 4};
  check_against_file({{-2, 2, a}, Gauge::radial, grid}, "radial_s-2_m2_a0.7_12x4.csv", 40, 45);
  check_against_file({{-2, 2, a}, Gauge::cauchy, grid}, "cauchy_s-2_m2_a0.7_12x4.csv", 40, 45);
  check_against_file({{0, 0, Spin()}, Gauge::radial, grid}, "radial_s0_m0_a0_12x4.csv", 40, 45);
  check_against_file({{-2, 0, Spin::parse("1")}, Gauge::radial, grid}, "radial_s-2_m0_a1_12x4.csv",
                     40, 45);
}

BOOST_AUTO_TEST_CASE(grid_55x11_matches_stored_spectrum, *testing::requires_effort(Effort::full)) {
  check_against_file({{-2, 2, Spin::parse("0.7")}, Gauge::radial, {55, 11}},
                     "radial_s-2_m2_a0.7_55x11.csv", 30, 37);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::eigen_tests
