// Complete checks of the tables in tests/data/check_kinds.txt and tests/data/misread.
#include <zlib.h>

#include "kerrball/support/text.hpp"
#include "tests/verify/check/helpers.hpp"
#include "verify/check/read/gzip.hpp"

namespace kerrball::check {
namespace {

/// The top of tests/data/check_kinds.txt describes the fields.
struct TableCase {
  std::string name, arguments, expected, fragment, text;
};

/// Adds about 1e-7 in M omega to a frequency with known digits. Returns whether there is one.
bool perturb_frequency(std::string& text) {
  for (const auto& [correct, wrong] : {std::pair("5326002436", "5326003436"),
                                       {"532\\,600\\,244", "532\\,600\\,344"},
                                       {"3736716844", "3736717844"},
                                       {"1692994031", "1692995031"},
                                       {"4940447818", "4940448818"},
                                       {"0932674983", "0932675143"},
                                       {"65592174", "65596974"},
                                       {"6200530134", "6200531134"},
                                       {"374809426", "374809526"},
                                       {"6579716850", "6579717850"},
                                       {"5698310680", "5698311680"},
                                       {"4219528033", "4219529033"},
                                       {"2663001218", "2663001718"},
                                       {"0652004871", "0652006871"},
                                       {"5211607653", "5211608653"},
                                       {"6934219938", "6934221938"}}) {
    const std::string original = text;
    for (auto offset = text.find(correct); offset != std::string::npos; offset = text.find(correct))
      text.replace(offset, std::string_view(correct).size(), wrong);
    if (text != original) return true;
  }
  return false;
}

void run_table_case(TableCase table) {
  BOOST_TEST_INFO_SCOPE(table.name);
  CheckReport report = check_table(table.text, table.arguments, table.name);
  CHECK_CONTAINS(report.text, table.fragment);
  if (table.expected == "fails" || table.expected == "rejected") {
    BOOST_TEST(report.exit_code == (table.expected == "fails" ? 1 : 2), report.text);
    return;
  }
  if (table.expected == "advice") {
    BOOST_TEST(report.exit_code != 0);
    table.arguments += " " + get_advice(report);
    report = check_table(table.text, table.arguments, table.name);
  } else {
    CHECK_CONTAINS(report.text, ": " + table.expected + " ok.");
  }
  BOOST_TEST(report.exit_code == 0, table.arguments << "\n" << report.text);
  if (perturb_frequency(table.text))
    BOOST_TEST(check_table(table.text, table.arguments, table.name).exit_code == 1);
}

std::string compress_gzip(std::string text) {
  z_stream stream{};
  BOOST_REQUIRE(deflateInit2(&stream, 1, Z_DEFLATED, 16 + MAX_WBITS, 8, Z_DEFAULT_STRATEGY) ==
                Z_OK);
  std::string bytes(deflateBound(&stream, text.size()), '\0');
  stream.next_in = reinterpret_cast<Bytef*>(text.data());
  stream.avail_in = text.size();
  stream.next_out = reinterpret_cast<Bytef*>(bytes.data());
  stream.avail_out = bytes.size();
  BOOST_REQUIRE(deflate(&stream, Z_FINISH) == Z_STREAM_END);
  bytes.resize(stream.total_out);
  deflateEnd(&stream);
  return bytes;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(table_kinds)

BOOST_AUTO_TEST_CASE(each_table_gives_its_expected_result) {
  const std::string cases = read_file("tests/data/check_kinds.txt", 1 << 20);
  int count = 0;
  for (std::size_t start = cases.find("\n=== "); start != std::string::npos; ++count) {
    const std::size_t body = cases.find('\n', start + 1);
    const auto fields = split(std::string_view(cases).substr(start + 5, body - start - 5), '|');
    start = cases.find("\n=== ", body);
    const auto get_field = [&](std::size_t i) { return std::string(trim(fields.at(i))); };
    if (count % testing::select_by_effort(5, 1, 1) != 0) continue;
    std::string text = cases.substr(body + 1, start - body);
    if (trim(text).empty()) text = read_file("tests/data/misread/" + get_field(0), 1 << 20);
    run_table_case({get_field(0), get_field(1), get_field(2), get_field(3), text});
  }
  BOOST_TEST(count > 150);
}

BOOST_AUTO_TEST_CASE(berti_files_with_n0_count_from_0) {
  const testing::TemporaryDirectory directory;
  const CheckCommand command{
      {directory.path("n0l2m2.dat"), directory.path("n1l2m2.dat"), directory.path("n1l2mm2.dat")}};
  write_file(command.files[0], "0.7 0.5326002436 -0.0807928732");
  write_file(command.files[1], "0.7 0.5211607653 -0.2442383158");
  write_file(command.files[2], "0.7 0.3098081304 -0.0887171911");
  const CheckReport report = run_command(command);
  BOOST_TEST(join_column(report, "n") == "0 1 0");
  BOOST_TEST(join_column(report, "verdict") == "ok ok ok");
}

BOOST_AUTO_TEST_CASE(every_format_lists_unused_columns) {
  const testing::TemporaryDirectory directory;
  CheckCommand command{.tables = {{"t", "l,a,re,im,X\n2,0,0.3736716844,-0.0889623157,5"}},
                       .junit = directory.path("r.xml")};
  BOOST_TEST(run_command(command).results["files"][0]["unused"].dump() == R"(["X"])");
  CHECK_CONTAINS(read_file(*command.junit, 1 << 20), "not used: X");
  command.format = Format::csv;
  const std::vector<std::string> warnings = run_command(command).warnings;
  BOOST_TEST((warnings.at(0) == "t: not used: X" && warnings.back().starts_with("PASSED")));
}

BOOST_AUTO_TEST_CASE(decompresses_gzip_within_the_limit) {
  const std::string member = compress_gzip("0.5 1 -1\n");
  const auto read_gzip = [](const std::string& bytes) {
    return read_as_text(bytes, "", "n1l2m2.dat.gz");
  };
  BOOST_TEST(read_gzip(member + compress_gzip("0.6 2 -2\n") + std::string(9, '\0')) ==
             "-2 2 2 0 0.5 1 -1;-2 2 2 0 0.6 2 -2;");
  for (std::size_t size = 2; size < member.size(); ++size)
    CHECK_CONTAINS(read_gzip(member.substr(0, size)), "truncated");
  CHECK_CONTAINS(read_gzip(member + "0.6 2 -2\n"), "corrupt");
  CHECK_CONTAINS(read_gzip(std::string(member).replace(member.size() - 8, 4, "crc!")), "corrupt");
  CHECK_CONTAINS(read_gzip(compress_gzip(member)), "twice");
  const std::string large = compress_gzip(std::string((1 << 20) + 1, '0'));
  BOOST_TEST(decompress_gzip(large, (1 << 20) + 1).size() == (1 << 20) + 1);
  CHECK_THROWS_WITH(decompress_gzip(large, 1 << 20), BadInput, "exceeds the limit of 1 MiB");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::check
