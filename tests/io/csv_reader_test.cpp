#include "io/csv_reader.hpp"

#include <boost/test/unit_test.hpp>

#include "io/spool.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"
#include "tests/harness/fixtures.hpp"

namespace kerrball::testing {
namespace {

/// "comments/header/row/row", with '|' between cells; or the error message.
std::string parse_and_summarize_csv(const std::string& content) try {
  const TemporaryDirectory directory;
  write_file(directory.path("t.csv"), content);
  InputFile file(directory.path("t.csv"));
  CsvReader csv(file);
  std::string text = join(csv.comments(), "|") + "/" + join(csv.header(), "|");
  for (std::vector<std::string> cells; csv.read_row(cells);) text += "/" + join(cells, "|");
  return text;
} catch (const BadInput& error) {
  return error.what();
}

}  // namespace

BOOST_AUTO_TEST_SUITE(csv_reader)

BOOST_AUTO_TEST_CASE(ignores_line_endings_whitespace_and_quotes) {
  for (const char* content : {"# c\na,b\n1,2\n", "\xEF\xBB\xBF# c\r\na,b\r\n1,2", "# c\ra,b\r1,2\r",
                              "\n# c\n\"a\", b\n,\n# later\n 1 ,\"2\"\n\n"}) {
    BOOST_TEST(parse_and_summarize_csv(content) == "# c/a|b/1|2");
  }
  BOOST_TEST(parse_and_summarize_csv("a,b\n\"x,\"\"y\"\"\",\n") == "/a|b/x,\"y\"|");
}

BOOST_AUTO_TEST_CASE(reports_line_number_across_block_boundaries) {
  for (std::size_t size = 65530; size < 65538; ++size) {
    BOOST_TEST(parse_and_summarize_csv(std::string(size, '#') + "\r\na,b\r\n1\r\n")
                   .ends_with("line 3: found 1 cells, expected 2"));
  }
  BOOST_TEST(
      parse_and_summarize_csv("a\n\"1\n").ends_with("line 2: a quotation mark is not closed"));
}

BOOST_AUTO_TEST_CASE(spool_reads_records_in_any_order) {
  Spool spool;
  spool.append("one\n");
  std::uint64_t second = spool.end();
  spool.append("");
  spool.append("three");
  BOOST_TEST(spool.read(second).empty());
  BOOST_TEST(spool.read(second) == "three");
  BOOST_TEST(second == spool.end());
  std::uint64_t first = 0;
  BOOST_TEST(spool.read(first) == "one\n");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing
