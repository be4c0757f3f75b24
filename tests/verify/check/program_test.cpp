// Runs the program in a shell.
#include "tests/harness/program.hpp"

#include <boost/test/unit_test.hpp>

#include "io/files.hpp"
#include "tests/harness/fixtures.hpp"
#include "tests/verify/check/helpers.hpp"

namespace kerrball::check {
namespace {

testing::ProcessResult run_in_temporary_directory(const std::string& script) {
  const testing::TemporaryDirectory directory;
  return testing::run_shell(fmt::format("cd '{}'\nkerrball() {{ \"$KERRBALL\" \"$@\"; }}\n{}",
                                        directory.path(""), script));
}

/// The contents of the fenced blocks in one language, joined.
std::string extract_code_blocks(std::string_view page, const std::string& language) {
  const std::string fence = "```" + language + "\n";
  std::string blocks;
  for (std::size_t offset = page.find(fence); offset != std::string_view::npos;
       offset = page.find(fence)) {
    page.remove_prefix(offset + fence.size());
    blocks += page.substr(0, page.find("```"));
  }
  return blocks;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(program)

BOOST_AUTO_TEST_CASE(guide_examples_print_the_documented_output) {
  const std::string page = read_file("docs/guides/checking-a-solver.md", 1 << 20);
  const testing::ProcessResult run = run_in_temporary_directory(extract_code_blocks(page, "sh"));
  BOOST_TEST(run.out == extract_code_blocks(page, "text"));
}

BOOST_AUTO_TEST_CASE(own_mode_output_passes) {
  const testing::ProcessResult run = run_in_temporary_directory(R"(set -e
    for f in csv json; do
      kerrball mode -s 1 -l 2 -m -1 -q 0,1 -a -0.3,1/3 -o m.$f
      kerrball check m.$f --tol 1e-30 | tail -1
    done)");
  const std::string conclusion =
      "PASSED: every row is within the tolerance. 4 rows at --tol 1e-30: 4 ok.\n";
  BOOST_TEST(run.out == conclusion + conclusion, run.out + run.err);
}

BOOST_AUTO_TEST_CASE(own_table_and_spectrum_output_passes,
                     *testing::requires_effort(testing::Effort::normal)) {
  const testing::ProcessResult run = run_in_temporary_directory(R"(set -e
    for f in csv json; do
      kerrball table -l 2 -m -1:1 -a 0.5 --branch mirror -o t.$f
      kerrball spectrum -m 2 -a 0.7 --grid 14x5 --all -o s.$f
    done
    kerrball check t.* s.* --tol 1e-29)");
  BOOST_TEST(run.exit_code == 0, run.err);
  CHECK_CONTAINS(run.out, "t.csv: 3 rows");
  CHECK_CONTAINS(run.out, "t.json: 3 rows");
  CHECK_CONTAINS(run.out, "filtered eigenvalues, which are not checked");
  CHECK_CONTAINS(run.out, "  mirror  0.5");
}

BOOST_AUTO_TEST_CASE(summarizes_several_files) {
  const testing::ProcessResult run = run_in_temporary_directory(R"(mkdir runs
    for i in 1 2 3; do
      echo l,a,n,re,im > runs/$i.csv
      for k in $(seq 10); do echo 2,0,0,0.37367168442,-0.08896231569; done >> runs/$i.csv
    done
    printf '2,0,0,0.3737,-0.0890\n2,0,0,NaN,0\n' >> runs/2.csv
    kerrball check runs/*)");
  BOOST_TEST(run.exit_code == 1, run.err);
  CHECK_CONTAINS(run.out, "runs/1.csv and 2 more files: 32 rows, read as l,a,n,re,im\n");
  CHECK_CONTAINS(run.out, "The worst 5 rows");
  BOOST_TEST(run.out.find("\n2.csv    13") < run.out.find("\n2.csv    12"));
  CHECK_CONTAINS(run.out,
                 "FAILED: 2 rows fail; tables with failures: 1. 32 rows at --tol 1e-8: 30 ok, "
                 "2 inaccurate.\n");
}

BOOST_AUTO_TEST_CASE(plot_escapes_file_name) {
  const testing::ProcessResult run = run_in_temporary_directory(R"(set -e
    name='`touch x`"<b>_@1.csv'
    printf 'l m a re im\n2 2 0 0.3737 -0.0890\n2 2 0.7 0.5326 -0.0808\n' > "$name"
    kerrball check "$name" --tol 1e-3 --plot p.svg -o /dev/null
    [ ! -e x ]
    cat p.svg)");
  BOOST_TEST(run.exit_code == 0, run.err);
  CHECK_CONTAINS(run.out, "`touch x`\"&lt;b>_@1.csv");
  CHECK_CONTAINS(run.out, "n = 0");
}

BOOST_AUTO_TEST_CASE(bad_files_exit_with_code_2) {
  for (const char* generator :
       {"true", R"(head -c 999 "$KERRBALL")", "head -c 2000000 /dev/zero | tr '\\0' 1",
        "echo l,a,omega; echo 2,0,1e999999999", "echo l,a,omega; echo 1000000000,0,1-1j"}) {
    const testing::ProcessResult run =
        run_in_temporary_directory(fmt::format("({}) > t; kerrball check t", generator));
    BOOST_TEST(run.exit_code == 2, generator);
    BOOST_TEST((run.out.empty() && run.err.starts_with("kerrball: t")), run.err);
  }
}

BOOST_AUTO_TEST_CASE(options_describe_file_without_header) {
  const testing::ProcessResult run =
      run_in_temporary_directory(R"(echo '9 0.35 -1.0652004871 0.1615857463' > =t
    kerrball check =t --columns _,a,re,im -l 2 -m -2 -n 1 --first-n 1 --units 2m --spin-units 2M \
      --im-sign positive --branch mirror --format csv)");
  BOOST_TEST(run.exit_code == 0, run.err);
  CHECK_CONTAINS(run.out, "\n'=t,1,-2,2,-2,0,0,prograde,0.7,0,-1.0652004871,0.1615857463,ok,");
  BOOST_TEST(run_in_temporary_directory("echo 1 > t; kerrball check t -o t").exit_code == 2);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::check
