#include <boost/test/unit_test.hpp>

#include "tests/harness/assertions.hpp"
#include "tests/harness/fixtures.hpp"
#include "tests/tracking/helpers.hpp"

namespace kerrball::testing::labels_tests {

BOOST_AUTO_TEST_SUITE(near_axis)

// This mode leaves the algebraically special frequency as Re omega = 7780.8 a^4.
BOOST_AUTO_TEST_CASE(determines_sign_below_double_precision) {
  for (const std::string a : {"0.001", "-1e-5", "1e-9"}) {
    for (const Branch branch : {Branch::regular, Branch::mirror}) {
      const double expected =
          (branch == Branch::regular ? 7780.8 : -7780.8) * std::pow(std::stod(a), 4);
      BOOST_CHECK_CLOSE(approx_omega({-2, 2, 0, 8, branch}, a).real(), expected, 0.1);
    }
  }
  BOOST_CHECK_CLOSE(
      prove_labelled_mode({2, 2, 0, 8}, Spin::parse("1e-4"), 20).omega().real().approx(),
      7.7808e-13, 0.01);
  check_rejected({-2, 2, 0, 8}, "1e-60", "do not determine the sign of Re omega");
}

BOOST_AUTO_TEST_CASE(mode_is_labelled_up_to_its_end_and_not_beyond) {
  int labelled = 0;
  int rejected = 0;
  for (int k = 0; k <= select_by_effort(2, 10, 10); ++k) {
    const Spin a(Rational(3056605, 10000000) + Rational(k, 1000000L * select_by_effort(2, 10, 10)));
    const LocatedMode mode = locate_mode({-2, 2, 0, 9}, {a})[0];
    if (mode.guess) {
      BOOST_TEST(rejected == 0);
      BOOST_TEST(mode.guess->omega.approx().real() > 0);
    } else {
      BOOST_TEST(mode.cause.find("a = 0.305661") != std::string::npos, mode.cause);
    }
    ++(mode.guess ? labelled : rejected);
  }
  BOOST_TEST((labelled > 0 && rejected > 0));
}

BOOST_AUTO_TEST_CASE(tracks_hundreds_of_loops_along_the_axis) {
  const std::string a = get_effort() == Effort::full    ? "0.9999"
                        : get_effort() == Effort::quick ? "0.9"
                                                        : "0.995";
  const std::complex<double> omega = approx_omega({0, 1, 0, 30}, a);
  BOOST_TEST(omega.real() > 0);
  BOOST_TEST(std::abs(omega - std::complex(0.0, -7.588)) < 1e-3);
}

// At a = 0.933922 another root passes within 2e-5. The equations of s and -s differ, but share
// their modes.
BOOST_AUTO_TEST_CASE(tracks_through_a_near_collision_close_to_the_axis) {
  for (const int s : {-1, 1}) {
    const std::complex<double> omega = approx_omega({s, 2, 0, 14}, "0.95");
    BOOST_TEST(std::abs(omega - std::complex(0.03327769, -3.28609385)) < 1e-6);
  }
}

BOOST_AUTO_TEST_CASE(damped_mode_near_zero_damping_modes_reaches_extremal_spin,
                     *requires_effort(Effort::normal)) {
  BOOST_TEST(std::abs(approx_omega({-2, 100, 74, 5}, "1") - std::complex(37.002778, -0.005337)) <
             2e-6);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::labels_tests
