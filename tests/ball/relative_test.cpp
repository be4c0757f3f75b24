#include "kerrball/ball/relative.hpp"

#include <boost/test/unit_test.hpp>

#include "kerrball/ball/bounds.hpp"
#include "kerrball/ball/decimal.hpp"

namespace kerrball::testing::relative_tests {
namespace {

Complex make_number(const std::string& re, const std::string& im) {
  return {Real(Rational::parse(re), 200), Real(Rational::parse(im), 200)};
}

}  // namespace

BOOST_AUTO_TEST_SUITE(relative_balls)

BOOST_AUTO_TEST_CASE(digits_are_relative_to_modulus) {
  const Complex z = make_number("1e-40", "0").inflated(Real(Rational::power_of_ten(-53), 64));
  BOOST_TEST((has_relative_digits(z, 10) && !has_relative_digits(z, 11)));
  BOOST_TEST(has_relative_digits(Complex(), 100));
  BOOST_TEST(!has_relative_digits(Complex().inflated(power_of_two(-1000)), 1));
  BOOST_TEST(!has_relative_digits(make_indeterminate(), 1));
}

BOOST_AUTO_TEST_CASE(printed_ball_contains_value_within_relative_radius) {
  for (const char* size : {"1e-300", "9.99e-7", "0.1", "1", "7e50"}) {
    const Real modulus(Rational::parse(size), 200);
    const Complex z = (make_number("0.6", "-0.8") * modulus)
                          .inflated(modulus * Real(Rational::parse("7e-13"), 64));
    const DecimalBall printed = to_decimal(z, count_relative_digits(z, 10));
    BOOST_TEST(from_decimal(printed, 2000).contains(z));
    BOOST_TEST(
        (Rational::parse(printed.radius) <= Rational::parse(size) * Rational::power_of_ten(-10)));
  }
}

BOOST_AUTO_TEST_CASE(small_and_large_values_use_scientific_notation) {
  BOOST_TEST(format_proved_relative_digits(make_number("1.23456e-15", "0").real(), 3) ==
             "1.235e-15");
  BOOST_TEST(format_proved_relative_digits(make_number("1.2e20", "-3.456e20"), 2) ==
             "(1.20 - 3.46i)e20");
  BOOST_TEST(format_proved_relative_digits(make_number("-0.012344", "0").real(), 3) == "-0.01234");
  BOOST_TEST(format_proved_relative_digits(make_number("432.1", "0").real(), 1) == "4.3e2");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::relative_tests
