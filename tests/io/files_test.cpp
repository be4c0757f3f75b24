#include "io/files.hpp"

#include <filesystem>

#include <boost/test/unit_test.hpp>

#include "tests/harness/fixtures.hpp"
#include "tests/harness/program.hpp"

namespace kerrball::testing {
namespace {

constexpr std::size_t max_file_bytes = 1 << 20;

ProcessResult run_in_directory(const TemporaryDirectory& directory, const std::string& script) {
  return run_shell("cd '" + directory.path("") + "' && " + script);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(files)

BOOST_AUTO_TEST_CASE(leaves_file_unchanged_until_commit) {
  const TemporaryDirectory directory;
  write_file(directory.path("out"), "old");
  FileWriter(directory.path("out")).write("dropped");
  FileWriter file(directory.path("out"));
  file.write("one, ");
  file.write("two");
  BOOST_TEST(read_file(directory.path("out"), max_file_bytes) == "old");
  file.commit();
  BOOST_TEST(read_file(directory.path("out"), max_file_bytes) == "one, two");
  BOOST_TEST(std::distance(std::filesystem::directory_iterator(directory.path("")), {}) == 1);
}

BOOST_AUTO_TEST_CASE(appends_to_inherited_descriptor_under_any_name) {
  for (const std::string command : {"mode", "table"}) {
    const std::string call = "\"$KERRBALL\" " + command + " -l 2 -m 2 -a 0 --format csv";
    const std::string expected = "earlier\n" + run_shell(call).out;
    for (const std::string output :
         {"/dev/stdout >>", "link >>", "link_to_link >>", "/proc/self/fd/1 >>", "/dev/./stdout >>",
          "fd_dir/1 >>", "log >>", "/dev/stderr 2>>", "/dev/fd/3 3>>"}) {
      const TemporaryDirectory directory;
      run_in_directory(directory,
                       "ln -s /dev/stdout link; ln -s link link_to_link; ln -s /dev/fd fd_dir");
      std::string script = "echo earlier > log; " + call;
      BOOST_TEST(run_in_directory(directory, script.append(" -o ").append(output).append("log"))
                     .exit_code == 0);
      BOOST_TEST(read_file(directory.path("log"), max_file_bytes) == expected,
                 command << " -o " << output);
    }
  }
}

BOOST_AUTO_TEST_CASE(concatenates_two_reports_on_standard_output) {
  const TemporaryDirectory directory;
  run_in_directory(directory, "\"$KERRBALL\" table -l 2 -m 2 -a 0 -o modes.csv");
  const std::string call = "\"$KERRBALL\" check modes.csv --junit /dev/stdout";
  BOOST_TEST(run_in_directory(directory, call + " > both").exit_code == 0);
  const std::string both = read_file(directory.path("both"), max_file_bytes);
  BOOST_TEST(both.starts_with("<?xml"));
  BOOST_TEST(both == run_in_directory(directory, call + " | cat").out);
}

BOOST_AUTO_TEST_CASE(rejects_unwritable_descriptor) {
  const TemporaryDirectory directory;
  write_file(directory.path("input"), "kept");
  for (const std::string output : {"/dev/stdin < input", "/dev/fd/77"}) {
    BOOST_TEST(
        run_in_directory(directory, "\"$KERRBALL\" mode -l 2 -m 2 -a 0 -o " + output).exit_code ==
        2);
  }
  BOOST_TEST(read_file(directory.path("input"), max_file_bytes) == "kept");
}

BOOST_AUTO_TEST_CASE(saved_gnuplot_script_writes_same_file_name) {
  for (const std::string name :
       {"a&#1", "tab\\t7", "caf\\xe9", "caf\\xc3\\xa9", "\\\\U+221e \"`@;\\n2"}) {
    const TemporaryDirectory directory;
    const ProcessResult run = run_in_directory(directory, "name=$'" + name + R"(.svg' &&
        "$KERRBALL" mode -l 2 -m 2 -a 0 --plot "$name" --plot-source && rm "$name" &&
        gnuplot < "$name.gp" && test -s "$name")");
    BOOST_TEST(run.exit_code == 0, name << ": " << run.err);
    BOOST_TEST(std::distance(std::filesystem::directory_iterator(directory.path("")), {}) == 2);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing
