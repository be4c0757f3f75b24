// --perturb, --psi and --psi-dot of `mode` and `table`.
#include <boost/test/unit_test.hpp>

#include "tests/harness/table_script.hpp"

namespace kerrball::testing {

BOOST_AUTO_TEST_SUITE(response_options)

BOOST_AUTO_TEST_CASE(shards_and_resumed_runs_keep_shifts_and_amplitudes) {
  expect_success(R"sh(
      flags='-l 2 -m 1:2 -a 0.5,0.7 --digits 8 --gauge cauchy --perturb -sigma/Delta --perturb a-a --psi-dot x'
      for format in csv json; do
        table -o complete.$format
        for k in 1 2; do table --shard $k/2 -o part$k.$format; done
      done
      "$KERRBALL" merge part2.csv part1.json -o merged.csv; cmp merged.csv complete.csv
      "$KERRBALL" merge part2.json part1.csv -o merged.json; cmp merged.json complete.json
      (ulimit -f 1; exits 2 'same command resumes' table -o t.csv --threads 1)
      exits 2 'other parameters' table -o t.csv --perturb 1
      table -o t.csv; cmp t.csv complete.csv
      sed -i '$s/,a-a,/,a+a,/' part1.csv
      exits 2 "shift 2 is for 'a+a'" "$KERRBALL" merge part1.csv part2.csv)sh");
}

BOOST_AUTO_TEST_CASE(recorded_command_reproduces_the_table) {
  expect_success(R"sh(
      flags='-l 2 -m 2 -a 0.7 --digits 8'
      table --perturb $'(r +\n1) * x' -o first.csv
      eval "\"\$KERRBALL\" $(sed -n 's/^# command: kerrball //p' first.csv) -o second.csv"
      cmp first.csv second.csv
      "$KERRBALL" merge first.csv -o merged.csv; cmp first.csv merged.csv)sh");
}

BOOST_AUTO_TEST_CASE(unproved_shift_keeps_the_other_values) {
  expect_success(R"sh(
      flags='-l 2 -m 2 -a 0.7 --digits 8 --perturb 1/(r-5) --perturb r_plus/r --psi 1'
      exits 3 'analytic at r = 5' table -o t.csv
      grep -q '1/(r-5),,,,r_plus/r,0.02910328.*,0.20999270' t.csv
      exits 3 'analytic at r = 5' "$KERRBALL" merge t.csv -o merged.csv; cmp t.csv merged.csv)sh");
}

BOOST_AUTO_TEST_CASE(invalid_expressions_and_limits_are_rejected) {
  expect_success(R"sh(
      flags='-l 2 -m 2 -a 0.7'
      exits 2 'psi-dot' table --psi-dot 'sigma+'
      exits 2 'theta' table --perturb 'cos(theta)'
      exits 2 'at most 400' table --perturb 1 --digits 401)sh");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing
