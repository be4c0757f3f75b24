#include <filesystem>

#include <boost/test/unit_test.hpp>

#include "io/files.hpp"
#include "tests/harness/fixtures.hpp"
#include "tests/harness/program.hpp"

namespace kerrball::testing {

BOOST_AUTO_TEST_SUITE(installed_headers)

BOOST_AUTO_TEST_CASE(compile_example_without_internal_headers) {
  const TemporaryDirectory prefix;
  const ProcessResult run =
      run_shell("set -e; prefix=" + prefix.path("") +
                R"sh(
      cmake --install "$(dirname "$KERRBALL")" --component headers --prefix "$prefix"
      )sh" KERRBALL_COMPILE
                R"sh( -std=c++20 -fsyntax-only -I "$prefix/include" examples/ringdown.cpp)sh");
  BOOST_REQUIRE_MESSAGE(run.exit_code == 0, run.err);
  for (const auto& entry : std::filesystem::recursive_directory_iterator(prefix.path("include"))) {
    if (!entry.is_regular_file()) continue;
    const std::string text = read_file(entry.path(), 1 << 20);
    for (const char* library : {"#include <nlohmann", "#include <fmt"}) {
      BOOST_TEST(text.find(library) == std::string::npos, entry.path() << " has " << library);
    }
  }
  for (const char* internal :
       {"radial", "ball/fast_ball.hpp", "ball/lane_ball.hpp", "ball/kernels", "eigen/kernels",
        "analytic/krawczyk.hpp", "angular/operator.hpp", "collocation/separable",
        "curves/piece.hpp", "counting/zero_count.hpp", "dynamics/resolvent",
        "tracking/track.hpp"}) {
    BOOST_TEST(std::filesystem::exists(std::string("src/kerrball/") + internal), internal);
    BOOST_TEST(!std::filesystem::exists(prefix.path("include/kerrball/") + internal), internal);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing
