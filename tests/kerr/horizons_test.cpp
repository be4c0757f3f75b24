#include "kerrball/kerr/horizons.hpp"

#include <cmath>

#include <boost/test/unit_test.hpp>

namespace kerrball::testing {

BOOST_AUTO_TEST_SUITE(horizons)

BOOST_AUTO_TEST_CASE(all_number_types_give_four_fifths_at_spin_three_fifths) {
  const Spin a(Rational(-3, 5));
  BOOST_TEST(horizon_half_gap(a, 100).contains(Real(Rational(4, 5), 200)));
  BOOST_TEST(horizon_gap(a, 100).contains(Real(Rational(8, 5), 200)));
  BOOST_TEST(outer_horizon(a, 100).contains(Real(Rational(9, 5), 200)));
  BOOST_TEST(std::abs(approx_horizon_half_gap(a) - 0.8) < 1e-15);
  BOOST_TEST(std::abs(approx_horizon_half_gap(-0.6) - 0.8) < 1e-15);
  const DoubleDisc disc = horizon_half_gap(DoubleDisc(0.6, 1e-15));
  BOOST_TEST((std::abs(disc.centre - 0.8) <= disc.radius && disc.radius < 1e-12));
}

BOOST_AUTO_TEST_CASE(half_gap_has_no_cancellation_near_extremal_spin) {
  const Spin a(1 - Rational::power_of_ten(-60) / 2);
  BOOST_TEST(acb_rel_accuracy_bits(Complex(horizon_half_gap(a, 100)).raw()) > 95);
  BOOST_TEST(std::abs(approx_horizon_half_gap(a) / 1e-30 - 1) < 1e-15);
  BOOST_TEST(approx_horizon_half_gap(Spin(1)) == 0);
  BOOST_TEST(approx_horizon_half_gap(1.5) == 0);
  BOOST_TEST(!horizon_half_gap(DoubleDisc(0.99, 0.02)).is_finite());
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing
