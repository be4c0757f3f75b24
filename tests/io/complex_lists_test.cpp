#include <boost/test/unit_test.hpp>

#include "io/csv.hpp"
#include "io/json_reader.hpp"
#include "io/lists.hpp"
#include "kerrball/support/errors.hpp"
#include "tests/harness/assertions.hpp"

namespace kerrball::testing {

BOOST_AUTO_TEST_SUITE(complex_lists)

BOOST_AUTO_TEST_CASE(parses_ranges_mixed_with_complex_numbers) {
  BOOST_TEST(format_complex_list(to_complex_numbers("0:1:0.5,1+0i,0.3−2j")) == "0,0.5,1,0.3-2i");
  BOOST_TEST(format_complex_list(to_complex_numbers("0,0.5,1")) == "0:1:0.5");
  CHECK_THROWS_WITH(to_complex_numbers("0:2i:1i"), BadInput, "expected real numbers");
  CHECK_THROWS_WITH(to_complex_numbers("1,"), BadInput, "''");
}

BOOST_AUTO_TEST_CASE(flattens_coefficient_list_in_csv) {
  const Value row =
      parse_json_value(R"({"c": "-1+2i", "mixing": [{"l": 3, "coefficient": {"re": "1"}}]})");
  Output output;
  write_csv(output, Value::List{row}, {"re_mixing_2", "re_mixing_3", "c"});
  BOOST_TEST(output.take_text() == "re_mixing_2,re_mixing_3,c\n,1,-1+2i\n");
}

BOOST_AUTO_TEST_CASE(real_ball_round_trips) {
  const Real third(Rational(1, 3), 100);
  BOOST_TEST(Value::from_ball(third, 3).to_string() == R"({"value":"0.3333","radius":"6e-5"})");
  BOOST_TEST(
      parse_json_value(Value::from_ball(third, 3).to_string()).to_ball().real().contains(third));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing
