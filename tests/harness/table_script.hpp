// Shell scripts that try the commands which write tables.
#pragma once

#include <string>

#include <boost/test/unit_test.hpp>

#include "tests/harness/fixtures.hpp"
#include "tests/harness/program.hpp"

namespace kerrball::testing {

/// Runs `script` in an empty folder, where `table` makes 30 rows. It must not fail.
inline void expect_success(const std::string& script) {
  const TemporaryDirectory directory;
  const ProcessResult run =
      run_shell("set -eE; trap 'echo \"failed: $BASH_COMMAND\" >&2' ERR; cd " + directory.path("") +
                R"sh(
      flags='-l 2 -m 1:2 -n 0:2 -a 0:0.8:0.2 --digits 12'
      table() { "$KERRBALL" table $flags "$@"; }
      # exits CODE TEXT COMMAND...: the command ends with that code and says that text.
      exits() { local code=0; "${@:3}" 2>said >&2 || code=$?; cat said >&2; [[ $code == "$1" ]] && grep -qF -- "$2" said; }
      )sh" + script);
  BOOST_TEST(run.exit_code == 0, run.err);
}

}  // namespace kerrball::testing
