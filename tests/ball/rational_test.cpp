#include "kerrball/ball/rational.hpp"

#include <boost/test/unit_test.hpp>

#include "kerrball/support/errors.hpp"
#include "tests/harness/assertions.hpp"
#include "tests/harness/fixtures.hpp"

namespace kerrball::testing {

BOOST_AUTO_TEST_SUITE(rational)

BOOST_AUTO_TEST_CASE(decimals_and_fractions_are_exact) {
  for (const char* text : {"0.7", ".7", "+0.70", "7/10", "7e-1", "0.07E+1", "1.4/2"}) {
    BOOST_CHECK_MESSAGE(Rational::parse(text) == Rational(7, 10), text);
  }
  BOOST_CHECK(Rational::parse("-5.") == -5);
}

BOOST_AUTO_TEST_CASE(rejects_malformed_text) {
  for (const char* text :
       {"", "nan", "inf", "--1", "1e1 0", "0,7", ".", "1e", "1/2/3", "0x10", " 1"}) {
    CHECK_THROWS_WITH(Rational::parse(text), BadInput, "is not a number");
  }
  CHECK_THROWS_WITH(Rational::parse("1/0"), BadInput, "'1/0' divides by zero");
  for (const char* text : {"1e999999999", "1e99999999999999999999999"}) {
    CHECK_THROWS_WITH(Rational::parse(text), BadInput, "exceeds the limit of 100000");
  }
}

BOOST_AUTO_TEST_CASE(format_and_parse_round_trip) {
  BOOST_TEST(Rational(-1, 8).to_string() == "-0.125");
  BOOST_TEST(Rational(2, 3).to_string() == "2/3");
  BOOST_TEST(Rational::parse("3e-500").to_string() == "0." + std::string(499, '0') + "3");
  auto generator = make_seeded_generator();
  for (int trial = 0; trial < 500; ++trial) {
    const Rational x(draw_integer(generator, -999, 999), draw_integer(generator, 1, 200));
    BOOST_REQUIRE(Rational::parse(x.to_string()) == x);
  }
}

BOOST_AUTO_TEST_CASE(decimal_exponent_is_exact_at_powers_of_ten) {
  for (long e = -30; e <= 30; ++e) {
    BOOST_TEST(decimal_exponent(Rational::power_of_ten(e)) == e);
    BOOST_TEST(decimal_exponent(Rational::power_of_ten(e) * Rational(998, 999)) == e - 1);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing
