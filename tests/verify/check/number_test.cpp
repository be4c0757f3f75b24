#include "verify/check/read/number.hpp"

#include <fmt/format.h>
#include <boost/test/unit_test.hpp>

#include "kerrball/support/errors.hpp"
#include "tests/harness/assertions.hpp"

namespace kerrball::check {
namespace {

/// "re im" as exact decimals, or "none".
std::string format_parsed(std::string_view text) {
  const auto z = parse_number(text);
  return z ? z->re.value.to_string() + " " + z->im.value.to_string() : "none";
}

}  // namespace

BOOST_AUTO_TEST_SUITE(numbers)

BOOST_AUTO_TEST_CASE(parses_real_numbers) {
  const std::vector<std::pair<const char*, const char*>> cases{
      {"-.8896E-01", "-0.08896"},
      {"1.0D-3", "0.001"},
      {"1.5q+2", "150"},
      {"0.15-100", "15e-102"},
      {"2.5f0", "2.5"},
      {"+7.", "7"},
      {"99/100", "0.99"},
      {"-1//3", "-1/3"},
      {"1.`32.*^-9", "1e-9"},
      {"0.25``20.3", "0.25"},
      {"0.5`", "0.5"},
      {"3*^2", "300"},
      {"1.5*10^-3", "0.0015"},
      {"0,7", "0.7"},
      {"-8,896E-02", "-0.08896"},
      {"np.float64(0.5)", "0.5"},
      {"mpf('-0.125')", "-0.125"},
      {" 12 ", "12"},
      {"0.1000000000000000000000000000000000000001", "0.1000000000000000000000000000000000000001"}};
  for (const auto& [text, value] : cases) {
    BOOST_TEST(format_parsed(text) == Rational::parse(value).to_string() + " 0", text);
  }
}

BOOST_AUTO_TEST_CASE(parses_complex_numbers) {
  for (const char* text :
       {"(0.5-0.08j)", "0.5 - 0.08im", "0.5 - 0.08*I", "0.5-0.08 I", "0.5 -8e-2i", "0.5 + -0.08i",
        "-0.08i + 0.5", "0.5 - I*0.08", "(0.5, -0.08)", "( 5.0D-01 , -8.0D-02 )", "0,5-0,08i",
        "(0,5;-0,08)", "Complex[0.5, -0.08]", "0.5`20. - 8.`20.*^-2*I", "1/2 - 2/25*I",
        "np.complex128(0.5-0.08j)", "(0.5 - 0.08j)", "5.0f-1 - 8.0f-2im",
        "mpc(real='0.5', imag='-0.08')"}) {
    BOOST_TEST(format_parsed(text) == "0.5 -0.08", text);
  }
  BOOST_TEST(format_parsed("-2j") == "0 -2");
  BOOST_TEST(format_parsed("1.5-100i") == "1.5 -100");
}

BOOST_AUTO_TEST_CASE(rejects_non_numbers) {
  for (const char* text :
       {"",        "-",       ".",     "nan",     "Inf",       "1e",         "1e+",
        "--1",     "1 2",     "1.2.3", "0x10",    "1/0",       "0.5 - 0.08", "0.08-",
        "(0.08)",  "1i + 2i", "0.5*",  "1,234.5", "i",         "Sqrt[2]",    "(1,2,3)",
        "(1i, 2)", "(1",      "~0.5",  "0.5 Hz",  "(nan+nanj)"}) {
    BOOST_TEST(format_parsed(text) == "none", text);
  }
  for (const char* text :
       {"NaN", "-nan", "(nan+nanj)", "Infinity", "********", "#N/A", "Indeterminate"}) {
    BOOST_TEST(is_missing_number(text), text);
  }
  for (const char* text : {"n", "nancy", "info", "", "0"})
    BOOST_TEST(!is_missing_number(text), text);
}

BOOST_AUTO_TEST_CASE(computes_ulp) {
  BOOST_TEST((parse_number("-.8896E-01").value().re.ulp() == Rational(1, 100000)));
  BOOST_TEST((parse_number("0.700").value().re.ulp() == Rational(1, 1000)));
  BOOST_TEST((parse_number("7/10").value().re.ulp() == 0));
  BOOST_TEST((parse_number("1").value().re.ulp() == 0));
}

BOOST_AUTO_TEST_CASE(rejects_numbers_beyond_limits) {
  for (const std::string& text : {std::string("1e999999999"), std::string("1e-1001"),
                                  "1*^" + std::string(40, '9'), "0." + std::string(21001, '3')}) {
    CHECK_THROWS_WITH(parse_number(text), BadInput, "exceeds the limit");
  }
  BOOST_TEST(format_parsed("1e999999999 apples") == "none");
}

BOOST_AUTO_TEST_CASE(parses_random_digits_exactly) {
  auto generator = testing::make_seeded_generator();
  const auto pick = [&](long high) { return testing::draw_integer(generator, 0, high); };
  for (int i = 0; i < testing::select_by_effort(200, 2000, 50000); ++i) {
    std::string digits;
    for (long k = pick(80); k >= 0; --k) digits += static_cast<char>('0' + pick(9));
    const long point = pick(std::ssize(digits));
    const long power = pick(600) - 300;
    const std::string text =
        fmt::format("{}.{}{}{}", digits.substr(0, point), digits.substr(point),
                    std::array{"e", "E", "d", "D", "*^", "`30.5*^"}.at(pick(5)), power);
    const Rational value =
        Rational::parse(digits) * Rational::power_of_ten(power + point - std::ssize(digits));
    const auto z = parse_number(
        fmt::format("-{0} - {0}{1}", text, std::array{"j", "im", "*I", " I"}.at(pick(3))));
    BOOST_TEST((z && z->re.value == -value && z->im.value == -value), text);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::check
