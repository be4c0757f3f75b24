#include <string>

#include <boost/test/unit_test.hpp>

#include "tests/harness/fixtures.hpp"
#include "tests/harness/program.hpp"

namespace kerrball::testing {

BOOST_AUTO_TEST_SUITE(reference_paths)

// The copy's reference directory is empty, so its error message shows which one it has found.
// Under an explicit dynamic loader, /proc/self/exe names the loader and not the program.
BOOST_AUTO_TEST_CASE(finds_reference_directory_beside_program) {
  const TemporaryDirectory directory;
  const ProcessResult setup = run_shell("cd '" + directory.path("") + R"sh(' &&
      mkdir -p moved/reference/published links && cp "$KERRBALL" moved/kerrball &&
      ln -s ../moved/kerrball links/kerrball)sh");
  BOOST_REQUIRE(setup.exit_code == 0);
  for (const char* program :
       {"moved/kerrball", "PATH=$PWD/links kerrball",
        "$(ldd moved/kerrball | grep -o '/[^ ]*/ld-[^ ]*' | tail -1) moved/kerrball"}) {
    const ProcessResult result = run_shell("unset KERRBALL_REFERENCE; cd '" + directory.path("") +
                                           "' && " + program + " verify --only catalogue");
    BOOST_TEST(result.err.find("moved/reference/catalogue") != std::string::npos,
               program << ": " << result.err);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing
