#include "kerrball/ball/decimal.hpp"

#include <boost/test/unit_test.hpp>

#include "tests/harness/fixtures.hpp"

namespace kerrball::testing {
namespace {

Real draw_real_ball(std::mt19937_64& generator, long radius_exponent) {
  const Real middle =
      Real(draw_integer(generator, -1000000, 1000000), 400) / draw_integer(generator, 1, 1000000);
  return ldexp(middle, draw_integer(generator, -40, 40))
      .inflated(ldexp(Real(draw_integer(generator, 0, 100), 64), radius_exponent));
}

/// Decided in exact fractions, from the text alone.
bool contains_ball(const std::string& middle, const std::string& radius, const Real& x) {
  return abs(Rational::parse(middle) - x.exact_midpoint()) + x.radius().exact_midpoint() <=
         Rational::parse(radius);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(decimal)

BOOST_AUTO_TEST_CASE(a_printed_ball_contains_the_computed_one_and_is_tight) {
  auto generator = make_seeded_generator();
  int tight = 0;
  for (int trial = 0; trial < select_by_effort(300, 3000, 30000); ++trial) {
    const long exponent = draw_integer(generator, -300, 10);
    const Complex z(draw_real_ball(generator, exponent), draw_real_ball(generator, exponent));
    const long digits = draw_integer(generator, 1, 60);
    const DecimalBall text = to_decimal(z, digits);
    BOOST_REQUIRE(contains_ball(text.re, text.radius, z.real()));
    BOOST_REQUIRE(contains_ball(text.im, text.radius, z.imag()));
    BOOST_REQUIRE(from_decimal(text, 500).contains(z));
    if (!has_digits(z, digits)) continue;
    ++tight;
    const Real target_radius = max(Real(1, 64), abs(z)) * pow(Real(10, 64), -digits);
    BOOST_REQUIRE(is_certainly_at_most(Real(Rational::parse(text.radius), 64), target_radius));
  }
  BOOST_TEST(tight > 50);
}

BOOST_AUTO_TEST_CASE(output_matches_documented_format) {
  const Complex z(Real(Rational(2, 3), 100), Real(Rational(-1, 30), 100));
  BOOST_CHECK(to_decimal(z, 4) == (DecimalBall{"0.66667", "-0.03333", "6e-6"}));
  BOOST_TEST(proved_digits(z, 3) == "0.667 - 0.033i");
}

BOOST_AUTO_TEST_CASE(a_ball_with_tiny_parts_is_printed) {
  const Real tiny = ldexp(Real(1, 64), -(1L << 40));
  const Complex z(Real(1, 64).inflated(tiny), -tiny);
  BOOST_CHECK(to_decimal(z, 2) == (DecimalBall{"1.000", "0.000", "6e-4"}));
  BOOST_TEST(proved_digits(z, 2) == "1.00 + 0.00i");
  BOOST_TEST(proved_digits(tiny.inflated(Real(1, 64)), 2) == "?");
}

BOOST_AUTO_TEST_CASE(bits_for_digits_is_enough) {
  for (const int digits : {1, 30, 1000, max_digits}) {
    const Complex one(1, 64);
    BOOST_TEST(has_digits(one.inflated(ldexp(Real(1, 64), -digits_to_bits(digits))), digits));
    BOOST_TEST(!has_digits(one.inflated(pow(Real(10, 64), -digits - 1)), digits));
  }
}

BOOST_AUTO_TEST_CASE(digits_are_relative_to_modulus_lower_bound) {
  const auto make_ball_at_1000 = [](const char* radius) {
    return Complex(Real(1000, 64).inflated(Real(Rational::parse(radius), 64)));
  };
  BOOST_TEST(has_digits(make_ball_at_1000("0.998"), 1));
  BOOST_TEST(!has_digits(make_ball_at_1000("0.9995"), 1));
  BOOST_TEST(!has_digits(times_i(make_ball_at_1000("0.9995")), 1));
  Complex infinite(0, 64);
  arb_pos_inf(acb_realref(infinite.raw()));
  BOOST_TEST(!has_digits(infinite, 1));
}

BOOST_AUTO_TEST_CASE(undecided_digits_are_not_shown) {
  const auto make_ball = [](const char* middle, const char* radius) {
    return Real(Rational::parse(middle), 100).inflated(Real(Rational::parse(radius), 100));
  };
  BOOST_TEST(proved_digits(make_ball("0.123412", "1e-5"), 20) == "0.1234");
  BOOST_TEST(proved_digits(make_ball("0.12345", "1e-9"), 4) == "0.123");
  for (const char* middle : {"0.12344", "0.12346"}) {
    BOOST_TEST(proved_digits(make_ball(middle, "2e-5"), 4) == "0.123");
  }
  BOOST_TEST(proved_digits(make_ball("-1e-30", "1e-20"), 3) == "0.000");
  BOOST_TEST(proved_digits(make_ball("3", "2"), 3) == "?");
  BOOST_TEST(proved_digits(1 / make_ball("0", "1"), 3) == "?");
}

BOOST_AUTO_TEST_CASE(bounds_round_up) {
  BOOST_TEST(format_upper_bound(Real(Rational::parse("7.01e-6"), 64), 2) == "7.1e-6");
  BOOST_TEST(format_upper_bound(Real(Rational::parse("-0.00999"), 64)) == "1e-2");
  BOOST_TEST(format_upper_bound(Real(-3, 64).inflated(Real(Rational(3, 2), 64))) == "5e0");
  BOOST_TEST(format_upper_bound(Real(0, 64)) == "0");
}

BOOST_AUTO_TEST_CASE(stable_digits_match_every_point_of_ball) {
  auto generator = make_seeded_generator();
  int stable_count = 0;
  const int trials = select_by_effort(200, 3000, 30000);
  for (int trial = 0; trial < trials; ++trial) {
    const long digits = draw_integer(generator, 1, 20);
    const auto draw_part = [&] {
      const Rational x(draw_integer(generator, -1000000007, 1000000007), 1000000007);
      return Real(x * Rational::power_of_ten(draw_integer(generator, -1, 3)), 200);
    };
    const Complex centre =
        (trial % 8 == 0 ? draw_part() / 50000 + 10 : Complex(draw_part(), draw_part())).midpoint();
    const Real radius =
        ldexp(Real(Rational::power_of_ten(-digits), 64), -draw_integer(generator, 5, 14));
    const Complex ball = centre.inflated(radius);
    if (!has_stable_digits(ball, digits)) continue;
    ++stable_count;
    for (const Complex& point :
         {centre + Complex(radius, radius), centre - Complex(radius, radius)}) {
      BOOST_REQUIRE(to_decimal(point, digits) == to_decimal(ball, digits));
      BOOST_REQUIRE(proved_digits(point, digits) == proved_digits(ball, digits));
    }
  }
  BOOST_TEST((stable_count > trials / 2 && stable_count < trials));
  // A tie that is exact could never be settled, and is given up.
  const Complex tie(Real(Rational(1, 4), 400));
  BOOST_TEST(!has_stable_digits(tie.inflated(ldexp(Real(1, 2), -40)), 1));
  BOOST_TEST(has_stable_digits(tie.inflated(ldexp(Real(1, 2), -80)), 1));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing
