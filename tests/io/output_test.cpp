#include <sys/resource.h>

#include <csignal>
#include <filesystem>

#include <boost/test/unit_test.hpp>

#include "io/csv.hpp"
#include "io/files.hpp"
#include "io/json_reader.hpp"
#include "kerrball/support/errors.hpp"
#include "tests/harness/assertions.hpp"
#include "tests/harness/fixtures.hpp"

namespace kerrball::testing {

BOOST_AUTO_TEST_SUITE(output)

BOOST_AUTO_TEST_CASE(flattens_csv_and_escapes_formulas) {
  const Value rows = parse_json_value(R"json([
      {"l": 2, "omega": null, "note": "=cmd()"},
      {"l": null, "omega": {"re": "-0.5", "im": "1"}, "note": "a \"b\", c"}])json");
  Output output;
  write_csv(output, rows);
  BOOST_TEST(output.take_text() ==
             "l,re_omega,im_omega,note\n2,,,'=cmd()\n,-0.5,1,\"a \"\"b\"\", c\"\n");
}

BOOST_AUTO_TEST_CASE(failed_write_preserves_old_file) {
  const TemporaryDirectory directory;
  write_file(directory.path("out"), "old");
  rlimit original_limit{};
  getrlimit(RLIMIT_FSIZE, &original_limit);
  const rlimit small_limit{100, original_limit.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &small_limit);
  bool is_rejected = false;
  try {
    write_file(directory.path("out"), std::string(1000, 'x'));
  } catch (const BadInput&) {
    is_rejected = true;
  }
  setrlimit(RLIMIT_FSIZE, &original_limit);
  std::signal(SIGXFSZ, handler);
  BOOST_TEST(is_rejected);
  BOOST_TEST(read_file(directory.path("out"), 100) == "old");
  BOOST_TEST(std::distance(std::filesystem::directory_iterator(directory.path("")), {}) == 1);
}

BOOST_AUTO_TEST_CASE(writes_through_symlink) {
  const TemporaryDirectory directory;
  std::filesystem::create_symlink("target", directory.path("link"));
  write_file(directory.path("link"), "new");
  BOOST_TEST(std::filesystem::is_symlink(directory.path("link")));
  BOOST_TEST(read_file(directory.path("target"), 100) == "new");
}

BOOST_AUTO_TEST_CASE(rejects_invalid_paths_and_oversized_files) {
  const TemporaryDirectory directory;
  CHECK_THROWS_WITH(require_writable(directory.path("absent/out")), BadInput, "No such file");
  CHECK_THROWS_WITH(require_writable(directory.path("")), BadInput, "Is a directory");
  CHECK_THROWS_WITH(read_file(directory.path(""), 100), BadInput, "cannot read");
  write_file(directory.path("long"), "12345");
  CHECK_THROWS_WITH(read_file(directory.path("long"), 4), BadInput, "exceeds the size limit");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing
