#include <boost/test/unit_test.hpp>

#include "tests/verify/check/helpers.hpp"

namespace kerrball::check {
namespace {

using namespace std::string_literals;

const char* const expected_rows = "-2 2 2 0 0.7 0.53 -0.08;-2 3 -1 1 0.25 0.5 -0.28;";

}  // namespace

BOOST_AUTO_TEST_SUITE(reader)

BOOST_AUTO_TEST_CASE(reads_common_file_formats) {
  for (
      const char* text : {
          "l,m,n,a,re_omega,im_omega\n2,2,0,0.7,0.53,-0.08\n3,-1,1,0.25,0.5,-0.28",
          "sep=;\r\nL;M;N;A;RE_OMEGA;IM_OMEGA;\r\n2;2;0;0,7;0,53;-0,08;\r\n;;;\r\n3;-1;1;0,25;0,5;-"
          "0,28;\r\n",
          "Kerr modes, "
          "2024\n\nell\temm\tovertone\tchi\tomega_re\tomega_im\r2\t2\t0\t0.7\t0.53\t-0.08\r3\t-"
          "1\t1\t.25\t.5\t-.28",
          "l\t\tm\tn\ta\twr\t\twi\n2\t2\t0\t0.7\t\t0.53\t-0.08\n3\t-1\t1\t.25\t.5\t\t\t-.28",
          "# my modes\n# l m n a/M Re(M omega) Im(M omega)\n2 2 0 0.7 0.53 -0.08 # best\n\n% "
          "more\n3 -1 1 1/4 0.5 -0.28\n",
          "# columns: l, m, n, spin, omega\n2 2 0 0.7 (0.53-0.08j)\n3 -1 1 0.25 0.5 - 0.28im\n",
          "l m n a Re M omega Im M omega\n-----\n2 2 0 0,7 0,53 -0,08\n3 -1 1 0,25 0,5 -0,28\n",
          "l m n a re im\n2 2 0 0.7E+00 0.53E+00-.8E-01\n3 -1 1 0.25D0 0.5D0-0.28D0\n",
          "l m n a omega\n2 2 0 0.7 ( 0.53 , -0.08 )\n3 -1 1 0.25 0.5 - 0.28 I\n",
          "l,m,n,a,omega\n2,2,0,0.7,(0.53,-0.08)\nl,m,n,a,omega\n3,-1,1,0.25,\"0.5 - 0.28*I\"\n",
          ",l,m,n,a,Re[w],Im[w],note\n0,2.0,2.0,0.0,0.7,0.53,-0.08,\"two\nlines\"\n1,3,-1,1,0.25,0."
          "5,-0.28,\n",
          "\"l\",\"m\",\"n\",\"a\",\"re\",\"im\"\n\"2\",\"2\",\"0\",\"0,7\",\"0,53\",\"-0,08\"\n3,-"
          "1,1,\"0,25\",\"0,5\",\"-0,28\"",
          "| ℓ | m | n | χ | Re(ω) | Im(ω) |\n|--|--|--|--|--|--|\n| 2 | 2 | 0 | 0.7 | 0.53 | "
          "−0.08 |\n| 3 | –1 | 1 | ０.25 | 0.5 | −0.28 |\n",
          "{{\"l\", \"m\", \"n\", \"a\", \"omega\"},\n {2, 2, 0, 7/10, 0.53`20. - 0.08`20.*I},\n "
          "{3, -1, 1, 1/4, 0.5 - 0.28*I}}",
          "M,N,l,m,n,a,re,im\n1,50,2,2,0,0.7,0.53,-0.08\n1,50,3,-1,1,0.25,0.5,-0.28\n",
          "Caf\xE9\nl,m,n,a,re,im\n,,,,1/M,1/M\n2,2,0,0.7,\u00A0 0.53,\u2013"
          "0.08\n3,-1,1,0.25,\x1B[32m0.5\x1B[0m,-0.28\n\x1A",
          R"([{"l":2,"m":2,"n":0,"a":0.7,"omega":[0.53,-0.08]},{"omega":"0.5-0.28j","a":"1\/4","n":1,"m":"\u22121","l":3}])",
          "{\"l\":2,\"m\":2,\"n\":0,\"a\":0.7,\"re\":0.53,\"im\":-8e-2}\n{\"l\":3,\"m\":-1,\"n\":1,"
          "\"a\":0.25,\"re\":0.5,\"im\":-0.28}",
          "Run 7 2024\nl m n a re im\n2 2 0 0.7 0.53 -0.08\n3 -1 1 0.25 0.5 -0.28\n",
          "N,64,128\n# l,m,n,a,re,im\n2,2,0,0.7,0.53,-0.08\n3,-1,1,0.25,0.5,-0.28\n",
          "l\tm\tn\ta\tre\tim\tnote\n2\t2\t0\t0.7\t0.53\t-0.08\tgrid 50\n"
          "3\t-1\t1\t0.25\t0.5\t-0.28\tgrid 60 by 12\n",
          "```json\n{\"data\": [1, 2], \"n\": 2, \"results\": [\n"
          R"({"l":2,"m":2,"n":0,"a":0.7,"re":0.53,"im":-0.08},)"
          R"({"l":3,"m":-1,"n":1,"a":0.25,"re":0.5,"im":-0.28}]})"
          "\n```\n",
      }) {
    BOOST_TEST_CONTEXT(text) { BOOST_TEST(read_as_text(text) == expected_rows); }
  }
}

BOOST_AUTO_TEST_CASE(keeps_invalid_rows) {
  BOOST_TEST(
      read_as_text(
          "a,l,m,n,re,im\r\n\r\n,2,,,,\r\n0,2,2,0,NaN,NaN\r\n#N/A,2,2,0,1,-1\r\n"
          "0,2,2,0,,-1\r\n0,2,2,0,1\r\n0,2.5,2,0,1,-1\r\nsolver failed\r\n0,2,2,0,1,-1,5\r\n"
          "0,2,2,0,1+2j,-1\r\n0,2,2,0,1,-1") ==
      "line 3: m is empty;line 4: Re omega is 'NaN', not a number;"
      "line 5: a is '#N/A', not a number;line 6: Re omega is empty;line 7: Im omega is empty;"
      "line 8: l is '2.5', not an integer;line 9: l is empty;"
      "line 10: the row has 7 cells; expected 6;line 11: Re omega is '1+2j', not a real number;"
      "-2 2 2 0 0 1 -1;");
  BOOST_TEST(read_as_text("l m n a re im\n2 2 0 0 1 -1\n2 0 0 1 -1\n2 2 0 0 **** -1") ==
             "-2 2 2 0 0 1 -1;line 3: the row has 5 cells; expected 6;"
             "line 4: Re omega is '****', not a number;");
  BOOST_TEST(
      read_as_text(
          "[\n{\"l\":2,\"a\":0,\"re\":NaN,\"im\":0},\n{\"l\":2,\"a\":0,\"re\":1,\"im\":null}]") ==
      "line 2: Re omega is 'NaN', not a number;line 3: Im omega is empty;");
}

BOOST_AUTO_TEST_CASE(keeps_invalid_first_row) {
  const std::string options = "--columns a,re,im -l 2 -m 2";
  for (const char* row : {"0.1,,", "0.1,NaN,NaN", "0.1,error,error"}) {
    CHECK_CONTAINS(read_as_text(row + "\n0.2,1,-1\n"s, options), "line 1: Re omega is");
  }
  std::string invalid_rows;
  for (int i = 0; i < 300; ++i) invalid_rows += "0.1,error,error\n";
  BOOST_TEST(read_dataset(invalid_rows + "0.2,1,-1", options).rows.size() == 301);
  CHECK_CONTAINS(read_as_text("l,a,re,im\n2,0,NaN,NaN"), "line 2: Re omega is 'NaN'");
  CHECK_CONTAINS(read_as_text("l,m,a,omega\n2,2,0,(nan+nanj)"), "line 2: omega is");
}

BOOST_AUTO_TEST_CASE(resolves_column_named_spin) {
  BOOST_TEST(read_as_text("spin,l,m,re,im\n0,2,2,1,-1\n0.5,2,2,1,-1") ==
             "-2 2 2 0 0 1 -1;-2 2 2 0 0.5 1 -1;");
  BOOST_TEST(read_as_text("spin,chi,l,m,re,im\n0,0,2,2,1,-1") == "0 2 2 0 0 1 -1;");
  BOOST_TEST(read_as_text("spin,s,l,m,re,im\n1,0,2,2,1,-1") == "0 2 2 0 1 1 -1;");
  CHECK_CONTAINS(read_as_text("spin,l,m,re,im\n-2,2,2,1,-1"),
                 "could be the spin a or the spin weight s");
  const std::string ambiguous = "spin,l,m,re,im\n0,2,2,1,-1";
  CHECK_CONTAINS(read_as_text(ambiguous), "the column 'spin'");
  BOOST_TEST(read_as_text(ambiguous, "-s -1") == "-1 2 2 0 0 1 -1;");
  BOOST_TEST(read_as_text(ambiguous, "-a 0.5") == "0 2 2 0 0.5 1 -1;");
}

BOOST_AUTO_TEST_CASE(distinguishes_spin_from_separation_constant) {
  for (const char* header : {"l,m,a,omega,A", "L,M,A,OMEGA,A", "l,m,a,omega,a", "l,m,chi,omega,A",
                             "l,m,spin,omega,A", "l,m,a,omega,Alm"}) {
    BOOST_TEST(read_as_text(header + "\n2,2,0.5,1-1j,3+2j"s) == "-2 2 2 0 0.5 1 -1 3 2;", header);
  }
  BOOST_TEST(read_as_text("A,l,a,re,im\n0,0,0,1,-1", "-s 0") == "0 0 0 0 0 1 -1 0 0;");
  CHECK_CONTAINS(read_as_text("l,astar,chi,re,im\n2,0,0,1,-1"),
                 "'astar' and 'chi' could both be a");
}

BOOST_AUTO_TEST_CASE(reads_conventions_from_header) {
  const Dataset dataset = read_dataset("l a Re(2Mω) -Im(2Mω)\n2 0 0.74 0.17");
  BOOST_TEST(dataset.conventions.to_string() == "--units 2M --im-sign positive");
}

BOOST_AUTO_TEST_CASE(reads_labels_from_captions) {
  const std::string blocks =
      "Kerr modes (s = -1, M = 1)\n# l = 2, m=-2\n# n = 0\na re im\n0.5 1 -1\n\n"
      "# n = 1\n0.5 2 -2\n# s=0 l=3\n0.5 3 -3\n";
  BOOST_TEST(read_as_text(blocks) == "-1 2 -2 0 0.5 1 -1;-1 2 -2 1 0.5 2 -2;0 3 -2 1 0.5 3 -3;");
  BOOST_TEST(read_as_text(blocks, "-s 2 -n 4") ==
             "2 2 -2 4 0.5 1 -1;2 2 -2 4 0.5 2 -2;2 3 -2 4 0.5 3 -3;");
  CHECK_CONTAINS(read_as_text(blocks, "--preset none"), "use -l");
  BOOST_TEST(read_dataset(blocks).summary.label_sources.at(2).second == "line 2");
  CHECK_CONTAINS(read_as_text(blocks + "# n = 2\n"),
                 "line 11: the line gives new labels, but no rows");
  CHECK_CONTAINS(read_as_text(blocks + "# n = 2\n# n = 3\n0.5 4 -4"),
                 "line 11 gives n = 2, but line 12 gives n = 3");
  BOOST_TEST(read_as_text("# a = 0,7; n = 100; steps = 1\nl;m;re;im\n2;2;1;-1") ==
             "-2 2 2 0 0.7 1 -1;");
  CHECK_CONTAINS(read_as_text("# l = 2:4, a = 1e9999\na re im\n0 1 -1"), "use -l");
  BOOST_TEST(read_as_text("# /n00/m+02/{2,2,0}\n0.5 1 -1\n# /n01/m-01/{3,-1,1}\n0.5 2 -2") ==
             "-2 2 2 0 0.5 1 -1;-2 3 -1 1 0.5 2 -2;");
  BOOST_TEST(read_as_text(R"({"s": 0, "modes": [{"l": 1, "re": 1, "im": -1}], "a": 0, "l": 9})") ==
             "0 1 0 0 0 1 -1;");
}

BOOST_AUTO_TEST_CASE(reads_labels_and_presets_from_file_names) {
  const std::string row = "0.5 1 -1 3 2\n";
  const auto read_named = [&](const std::string& path) { return read_as_text(row, "", path); };
  BOOST_TEST(read_named("data l9/n1l2mm2.dat") == "-2 2 -2 0 0.5 1 -1 3 2;");
  BOOST_TEST(read_named("N8L3M1.DAT") == "-2 3 1 7 0.5 1 -1 3 2;");
  BOOST_TEST(read_named("s-1l6m-3n2.dat") == "-1 6 -3 2 0.5 1 -1 3 2;");
  BOOST_TEST(read_named("KerrQNM_l3m-2n4.txt") == "-2 3 -2 4 0.5 1 -1 3 2;");
  BOOST_TEST(read_as_text("1 2 1e-9 3", "", "s2l2.dat") == "-2 2 0 3 0 1 2;");
  BOOST_TEST(read_as_text("# /n08/m+02/{2,2,{8,1}}\n" + row) == "-2 2 2 8 0.5 1 -1 3 2;");
  BOOST_TEST(read_as_text(row, "-m 1 -n 4", "n1l2m2.dat") == "-2 2 1 4 0.5 1 -1 3 2;");
  BOOST_TEST(read_as_text("a,re,im\n0.5,1,-1", "", "run_l3_m-1_n2.csv") == "-2 3 -1 2 0.5 1 -1;");
  BOOST_TEST(read_as_text("l,n,re,im\n0,1,1,-1", "", "scalar_Schwarzschild.dat") ==
             "0 0 0 1 0 1 -1;");
  BOOST_TEST(read_as_text("1,0,-2,3,0.5,1,-1,3,2", "", "qnm_package.txt") ==
             "0 3 -2 1 0.5 1 -1 3 2;");
  CHECK_CONTAINS(read_as_text("a,re,im\n0.5,1,-1", "", "model2.csv"), "use -l");
  CHECK_CONTAINS(read_as_text(row, "--preset none", "n1l2m2.dat"),
                 "no column is named as the frequency");

  // A file with its own header does not get the preset's units.
  BOOST_TEST(read_dataset(row, "", "s-2l2m2n0.dat").conventions.to_string() == "--units 2M");
  BOOST_TEST(read_dataset("a re im\n0 1 -1", "", "s-2l2m2n0.dat").conventions.to_string() == "");
}

BOOST_AUTO_TEST_CASE(skips_unconfirmed_eigenvalues) {
  const Dataset dataset = read_dataset(
      "# a comment\ns,l,m,n,q,branch,a,re_omega,im_omega,re_matrix_omega,im_matrix_omega,status\n"
      "-2,,2,,,,0.7,,,9,-9,filtered\n-2,2,2,,,prograde,0.7,1,-1,9,-9,confirmed\n");
  BOOST_TEST(format_rows(dataset) == "-2 2 2 0 0.7 1 -1;");
  BOOST_TEST(!dataset.rows[0].n.has_value());
  CHECK_CONTAINS(dataset.summary.remarks.at(0), "which are not checked: 1");
}

BOOST_AUTO_TEST_CASE(rejection_messages_name_the_cause) {
  const std::string header_line = "l,m,n,a,re,im\n";
  const std::vector<std::pair<std::string, const char*>> cases{
      {"", "the file is empty"},
      {"\xEF\xBB\xBF \n", "the file is empty"},
      {header_line, "no row of numbers"},
      {"\x7F"
       "ELF\2\1\1\0\0\0\0\0\0\0\0\0\3\0>\0\1"s,
       "binary"},
      {"PK\3\4 and so on", "save it as CSV"},
      {"\xFF\xFEl\0\0\xD8,\0"s, "is not valid UTF-16"},
      {header_line + "2,2,0,0.7,1,\x96"
                     "1",
       "the file is not valid UTF-8"},
      {header_line + "2,2,0,0.7,1,\"-1\n2,2,1,0.7,1,-1",
       "line 2: a quoted cell has no closing quote"},
      {header_line + std::string(2000000, '1'), "exceeds the limit of 1048576 bytes per line"},
      {header_line + "2,2,0,0.7,1e999999999,-1", "line 2: the exponent of '1e999999999' exceeds"},
      {header_line + "1000000000,2,0,0.7,1,-1",
       "line 2: l = 1000000000 exceeds the limit of 100000"},
      {header_line + "2,3,0,0.7,1,-1", "line 2: m = 3 is out of range"},
      {header_line + "0,0,0,0.7,1,-1", "for another spin weight, use -s"},
      {header_line + "2,2,0,1.5,1,-1", "line 2: the spin 1.5 is out of range"},
      {header_line + "2,2,0,0,7,0,53,-0,08", "decimal commas require another separator"},
      {"l m n a re im\n2 2 0 0 1 -1 1e-9", "line 1 names 6 columns, but the rows have 7"},
      {header_line + "2,2,0,0,1,-1\na,l,m,n,re,im\n0,2,2,0,1,-1",
       "line 3: a second header differs"},
      {"l a omega\n2 0 1-1j\n    A = 4\n2 0 1-1j", "line 3: 'A = 4' continues a row"},
      {"l,a,re,im\n2,0.7,1,-1", "use -m"},

      {"{\"modes\": [{\"l\": 2,\n\"re\" 1}]}", "line 2: invalid JSON: Missing a colon"},
      {"{\"modes\": []}", "no row of numbers"},
      {"{\"x\": " + std::string(100000, '['), "limit of 32 levels"}};
  for (const auto& [bytes, cause] : cases) CHECK_CONTAINS(read_as_text(bytes), cause);
  CHECK_CONTAINS(read_as_text("1 2", "--columns re,imm"), "'imm' is not a column");
  CHECK_CONTAINS(read_as_text("1 2", "--columns a,re"), "is real");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::check
