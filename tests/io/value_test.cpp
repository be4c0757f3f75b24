#include "io/value.hpp"

#include <string>

#include <boost/test/unit_test.hpp>
#include <nlohmann/json.hpp>

#include "io/json.hpp"
#include "io/json_reader.hpp"
#include "io/json_writer.hpp"
#include "io/report.hpp"
#include "io/text_table.hpp"
#include "kerrball/support/errors.hpp"
#include "tests/harness/assertions.hpp"

namespace kerrball::testing {

BOOST_AUTO_TEST_SUITE(values)

BOOST_AUTO_TEST_CASE(json_bytes_match_nlohmann) {
  const Value value = {
      {"text", "a\"\\\n\x01\x7F \xC3\xA9 \xFF"},
      {"empty_list", Value::List()},
      {"empty_record", Value::Record()},
      {"list", Value::List{nullptr, true, -3, Rational(1, 3), ComplexRational{1, -2}}},
      {"ball", Value::from_ball(Complex(Real(Rational(1, 3), 100)), 5)}};
  BOOST_TEST(format_json_value(value) == format_json(value));
  BOOST_TEST(format_json_value(value, JsonLayout::indented) == format_json(value, 1));
  const Value parsed = parse_json_value(format_json_value(value));
  BOOST_CHECK(parsed == value);
  BOOST_CHECK(parsed["ball"].kind() == Value::Kind::complex_ball);
}

BOOST_AUTO_TEST_CASE(copies_are_independent) {
  const Value original = {{"a", 1}};
  Value copy = original;
  copy.set("a", 2);
  copy.set("b", copy["a"]);
  BOOST_TEST(original.to_string() == R"({"a":1})");
  BOOST_TEST(copy.to_string() == R"({"a":2,"b":2})");
  CHECK_THROWS_WITH(copy.at("c"), BadInput, "'c' is missing");
  CHECK_THROWS_WITH(copy["a"].text(), BadInput, "expected a string, found '2'");
}

BOOST_AUTO_TEST_CASE(writes_rows_before_the_generator_ends) {
  for (const Format format : {Format::json, Format::csv}) {
    std::size_t written_bytes = 0;
    Report report{.csv_columns = {"text"}};
    report.rows = Value::from_generator([&](const Value::Consumer& emit) {
      for (int i = 0; i < 1000; ++i) emit({{"text", std::string(1000, 'x')}});
      BOOST_TEST(written_bytes > 900000);
    });
    report.results.set("rows", report.rows);
    Output output([&](std::string_view block) { written_bytes += block.size(); });
    write_report(output, report, format);
    BOOST_TEST(written_bytes > 1000000);
  }
}

BOOST_AUTO_TEST_CASE(text_table_folds_wide_columns_and_spools_rows) {
  const std::string wide(100, '1');
  TextTable table({"n", "first", "second", "<last"});
  std::string expected = "n  " + std::string(95, ' ') + "first  last\n";
  for (int i = 0; i < 50000; ++i) {
    const std::string n = std::to_string(i % 10);
    table.add_row({n, wide, wide, "z"}, "  details\n");
    expected.append(n)
        .append("  ")
        .append(wide)
        .append("  z\n    second = ")
        .append(wide)
        .append("\n  details\n");
  }
  BOOST_CHECK(table.to_string() == expected);
  BOOST_TEST(wrap_text(wide + " " + wide + " end", "# ") == wide + "\n# " + wide + " end\n");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing
