#include "kerrball/ball/complex_rational.hpp"

#include <boost/test/unit_test.hpp>

#include "kerrball/support/errors.hpp"
#include "tests/harness/assertions.hpp"

namespace kerrball::testing {

BOOST_AUTO_TEST_SUITE(exact_complex_numbers)

BOOST_AUTO_TEST_CASE(parse_and_format_round_trip) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"0.50", "0.5"},       {"0.37-0.056i", "0.37-0.056i"}, {"-2j", "-2i"}, {"-i", "-1i"},
      {"1/3 + i", "1/3+1i"}, {"-1e-1-2E-2i", "-0.1-0.02i"},  {"2+0i", "2"},  {"1e+2i", "100i"}};
  for (const auto& [text, written] : cases) {
    BOOST_TEST(ComplexRational::parse(text).to_string() == written);
    BOOST_TEST((ComplexRational::parse(written) == ComplexRational::parse(text)));
  }
}

BOOST_AUTO_TEST_CASE(rejects_malformed_text) {
  for (const char* text : {"", "1+2", "1i+2", "1+-2i", "1 2i", "ii", "1+2i+3i", "nan", "1e+i"}) {
    CHECK_THROWS_WITH(ComplexRational::parse(text), BadInput, "expected a complex number");
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing
