#include "io/lists.hpp"

#include <boost/test/unit_test.hpp>

#include "kerrball/support/errors.hpp"
#include "records/parameters.hpp"
#include "tests/harness/assertions.hpp"
#include "tests/harness/fixtures.hpp"

namespace kerrball::testing {

BOOST_AUTO_TEST_SUITE(lists)

BOOST_AUTO_TEST_CASE(ranges_are_exact_and_keep_their_order) {
  BOOST_CHECK(to_integers("5, -2:1,0") == (std::vector{5, -2, -1, 0, 1}));
  BOOST_CHECK(to_integers("10:22:5") == (std::vector{10, 15, 20}));
  const auto spins = to_spins("0:0.9:0.1,99/100");
  BOOST_REQUIRE(spins.size() == 11);
  BOOST_TEST(spins[3].to_string() == "0.3");
  BOOST_TEST(spins[9].to_string() == "0.9");
  BOOST_TEST(to_spins("0.9:0:-0.3").back().to_string() == "0");
  BOOST_TEST(to_spins("\xE2\x88\x92"
                      "0.5")[0]
                 .to_string() == "-0.5");
}

BOOST_AUTO_TEST_CASE(rejects_decimal_comma) {
  for (const char* text : {"0,7", "0,1", "0,0", "-0,1", "1,0", "0.5,0,1", "0:0,9:0,1", "0,001"}) {
    CHECK_THROWS_WITH(to_spins(text), BadInput, "is ambiguous");
  }
  for (const char* text : {"0,0.7", "0.0,1", "0, 1", "0.5,1", "0,1/2"}) {
    BOOST_TEST(to_spins(text).size() == 2);
  }
}

BOOST_AUTO_TEST_CASE(rejects_malformed_lists) {
  using Case = std::pair<const char*, const char*>;
  for (const Case& invalid : {Case{"", "not a number"},
                              {"1.5", "1.5"},
                              {"nan", "not a number"},
                              {"0.1,", "not a number"},
                              {"0:1", "such as 0:0.9:0.1"},
                              {"0:1:0", "leads from first to last"},
                              {"1:0:0.1", "leads from first to last"},
                              {"0:0.1:0.9", "no longer than the range"},
                              {"0:1:1e-30", "exceeds the limit"},
                              {"0:1:0.1:2", "such as 0:0.9:0.1"}}) {
    CHECK_THROWS_WITH(to_spins(invalid.first), BadInput, invalid.second);
  }
  for (const Case& invalid : {Case{"2.5", "not an integer"},
                              {"5:2", "leads from first to last"},
                              {"1e30", "outside the limits"},
                              {"0:1000000000", "exceeds the limit"},
                              {"x", "not a number"}}) {
    CHECK_THROWS_WITH(to_integers(invalid.first), BadInput, invalid.second);
  }
}

BOOST_AUTO_TEST_CASE(accepts_typed_lists) {
  BOOST_CHECK(to_integers(Value::List{3, Rational(2), "0:1", 3}) == (std::vector{3, 2, 0, 1}));
  BOOST_TEST(to_spins(Value::List{0, 1}).size() == 2);
  CHECK_THROWS_WITH(to_numbers(ComplexRational{1, 2}), BadInput, "expected a real number");
  CHECK_THROWS_WITH(to_numbers(Value::List()), BadInput, "the list is empty");
}

BOOST_AUTO_TEST_CASE(formatted_lists_round_trip) {
  BOOST_TEST(format_list(to_spins("0,0.1,0.2,0.3,0.99")) == "0:0.3:0.1,0.99");
  auto generator = make_seeded_generator();
  for (int trial = 0; trial < 300; ++trial) {
    std::vector<int> values = {-3, -2, -1, 0, 1, 2, 3};
    if (trial % 2 == 0) std::shuffle(values.begin(), values.end(), generator);
    values.erase(values.begin() + draw_integer(generator, 0, 6));
    BOOST_REQUIRE(to_integers(format_list(values)) == values);
    std::vector<Spin> spins;
    spins.reserve(values.size());
    for (const int value : values) spins.emplace_back(Rational(value, 3));
    BOOST_REQUIRE(to_spins(format_list(spins)) == spins);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing
