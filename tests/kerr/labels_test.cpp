#include "kerrball/kerr/labels.hpp"

#include <boost/test/unit_test.hpp>

#include "kerrball/support/errors.hpp"
#include "tests/harness/assertions.hpp"

namespace kerrball::testing {

BOOST_AUTO_TEST_SUITE(mode_labels)

BOOST_AUTO_TEST_CASE(prograde_follows_the_sign_of_m_a) {
  const Spin forward = Spin::parse("0.5");
  BOOST_TEST(get_frequency_sign(Branch::prograde, 2, forward) == 1);
  BOOST_TEST(get_frequency_sign(Branch::prograde, -2, forward) == -1);
  BOOST_TEST(get_frequency_sign(Branch::prograde, -2, -forward) == 1);
  BOOST_TEST(get_frequency_sign(Branch::prograde, -2, Spin()) == -1);
  BOOST_TEST(get_frequency_sign(Branch::prograde, 0, -forward) == 1);
  BOOST_TEST(get_paper_index({-2, 2, -2, 3, Branch::regular}, forward) == 7);
  BOOST_TEST(get_paper_index({-2, 2, -2, 3, Branch::mirror}, forward) == 6);
}

BOOST_AUTO_TEST_CASE(omits_invalid_combinations_and_rejects_an_empty_result) {
  BOOST_TEST(combine_labels({{-2}, {1, 2, 3}, {-3, 0, 3}}).size() == 4);
  CHECK_THROWS_WITH(combine_labels({{-2}, {2}, {3}}), BadInput, "expected |m| <= l");
  CHECK_THROWS_WITH(combine_labels({{-2}, {1}, {0}}), BadInput, "expected l >= |s|");
  CHECK_THROWS_WITH(combine_labels({{3}, {4}, {0}}), BadInput, "spin weight s = 3");
}

BOOST_AUTO_TEST_CASE(kappa_is_correct_and_tight_near_extremality) {
  BOOST_TEST(Spin::parse("0.6").kappa(100).overlaps(Real(Rational(1, 3), 100)));
  const Real kappa = Spin(1 - Rational::power_of_ten(-40)).kappa(100);
  BOOST_TEST(is_certainly_less(kappa.radius(), ldexp(Real(1, 64), -95)));
  CHECK_THROWS_WITH(Spin::parse("1.0000000000000000000001"), BadInput, "expected -1 <= a <= 1");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing
