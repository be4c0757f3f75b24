#include "tests/harness/program.hpp"

#include <sys/wait.h>

#include <cstdlib>
#include <filesystem>

#include "io/files.hpp"
#include "tests/harness/fixtures.hpp"

namespace kerrball::testing {

ProcessResult run_shell(const std::string& script) {
  constexpr std::size_t max_bytes = 1 << 30;
  const TemporaryDirectory directory;
  setenv("KERRBALL", std::filesystem::absolute("build/kerrball").c_str(), /*overwrite=*/0);
  setenv("KERRBALL_RUN", directory.path("").c_str(), /*overwrite=*/1);
  write_file(directory.path("script"), script);
  const int status = std::system(
      R"(bash "$KERRBALL_RUN/script" >"$KERRBALL_RUN/out" 2>"$KERRBALL_RUN/err" </dev/null)");
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read_file(directory.path("out"), max_bytes),
          read_file(directory.path("err"), max_bytes)};
}

}  // namespace kerrball::testing
