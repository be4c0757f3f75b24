#include "kerrball/angular/wronskian.hpp"

#include <random>
#include <vector>

#include <boost/test/unit_test.hpp>

#include "tests/harness/fixtures.hpp"

namespace kerrball {

BOOST_AUTO_TEST_SUITE(angular_wronskians)

BOOST_AUTO_TEST_CASE(vanishes_at_known_modes_and_not_at_perturbed_ones) {
  for (const testing::KnownMode& mode : testing::read_known_modes()) {
    const Complex c = mode.omega * mode.a.ball(200);
    const auto enclose_wronskian = [&](const Complex& separation) {
      return angular_wronskian(mode.label.s, mode.label.m, c, separation, 150);
    };
    BOOST_TEST(enclose_wronskian(mode.separation).contains_zero());
    BOOST_TEST(!enclose_wronskian(mode.separation + power_of_two(-40)).contains_zero());
  }
}

BOOST_AUTO_TEST_CASE(low_precision_and_box_bounds_contain_the_accurate_value) {
  auto generator = testing::make_seeded_generator();
  std::uniform_real_distribution<double> uniform(-1, 1);
  for (int trial = 0; trial < 200; ++trial) {
    const int s = trial % 5 - 2, m = trial % 7 - 3;
    // With c = 0 and A far below 0 no term cancels, and the box's bound is tight.
    const bool is_tight = trial % 2 == 0;
    const std::complex<double> c(is_tight ? 0 : 3 * uniform(generator),
                                 is_tight ? 0 : uniform(generator));
    const double separation = 20 * uniform(generator) - (is_tight ? 40 : 0);
    const auto enclose_wronskian = [&](Precision bits) {
      return angular_wronskian(s, m, Complex::from_double(c, 64), Real::from_double(separation, 64),
                               bits);
    };
    const Complex value = enclose_wronskian(trial % 20 == 0 ? 300 : 150);
    BOOST_TEST_REQUIRE(enclose_wronskian(30).contains(value));
    const ParameterBox box{1.0, c, separation};
    const Real bound = bound_angular_wronskian(s, m, {&box, 1});
    BOOST_TEST_REQUIRE(is_certainly_at_most(abs(value), bound));
    if (is_tight) BOOST_TEST_REQUIRE(is_certainly_less(bound, 2 * abs(value)));
  }
}

BOOST_AUTO_TEST_CASE(series_is_not_truncated_while_its_terms_grow) {
  const auto enclose_wronskian = [](Precision bits) {
    return angular_wronskian(0, 0, Complex(), Real(-4000, 64), bits);
  };
  BOOST_TEST(enclose_wronskian(-1).contains(enclose_wronskian(100)));
}

BOOST_AUTO_TEST_CASE(bound_includes_every_box_and_its_radius) {
  const Complex value = angular_wronskian(0, 0, Real(1, 64) / 4, Real(-30, 64), 60);
  for (int index = 0; index < 3; ++index) {
    std::vector<ParameterBox> boxes(3, {1.0, 0.0, 1.0});
    boxes[index] = {1.0, DoubleDisc(0, 0.25), DoubleDisc(-25, 5)};
    BOOST_TEST(is_certainly_at_most(abs(value), bound_angular_wronskian(0, 0, boxes)));
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball
