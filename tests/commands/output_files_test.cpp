// No command overwrites its input, or writes one format under the extension of another.
#include <boost/test/unit_test.hpp>

#include "tests/harness/table_script.hpp"

namespace kerrball::testing {

BOOST_AUTO_TEST_SUITE(output_files)

BOOST_AUTO_TEST_CASE(rejects_extension_of_unsupported_format) {
  expect_success(R"sh(
      flags='-l 2 -m 2 -a 0 --digits 5'
      for name in t.h5 t.NPY t.csv.gz t.xlsx t.svg; do
        exits 2 'unsupported format' "$KERRBALL" mode $flags -o $name
        exits 2 'unsupported format' table --format json -o $name
      done
      exits 2 '--export' "$KERRBALL" curve -l 2 -m 2 --to 0.01 --export c.py
      [[ -z $(ls | grep -i "^[tc]\\.") ]]
      for name in out run.3 a0.7 t.dat; do table -o $name; grep -q '^# kerrball table' $name; done
      exits 2 '--junit' "$KERRBALL" check t.dat --junit report.json)sh");
}

BOOST_AUTO_TEST_CASE(rejects_output_that_is_an_input_or_another_output) {
  expect_success(R"sh(
      flags='-l 2 -m 2 -a 0 --digits 10'
      table -o t.csv; cp t.csv data; cp t.csv data.svg; cp t.csv p.svg.gp; ln -s data link
      "$KERRBALL" check t.csv -o baseline --format json; cp baseline saved_baseline
      check() { "$KERRBALL" check "$@"; }
      exits 2 'same file as the input' check data -o ./data
      exits 2 'same file as the input' check data --junit link
      exits 2 'same file as the input' check data.svg --plot data.svg
      exits 2 'same file as the input' check p.svg.gp --plot p.svg --plot-source
      exits 2 'same file as the input' check t.csv --baseline baseline --junit baseline
      exits 2 'same file as the output' check t.csv --junit out -o out
      exits 2 'cannot be read back' check t.csv --baseline baseline -o baseline
      exits 2 'cannot be read back' "$KERRBALL" merge data -o data --format table
      for name in data data.svg p.svg.gp; do cmp t.csv $name; done
      cmp baseline saved_baseline
      check t.csv --baseline baseline -o baseline --format json)sh");
}

BOOST_AUTO_TEST_CASE(curve_values_do_not_replace_proved_curves) {
  expect_success(R"sh(
      curve() { "$KERRBALL" curve -l 2 -m 2 --to 0.01 --digits 6 --no-label "$@"; }
      curve -o curve.json; cp curve.json saved
      exits 2 'contains proved curves' curve -o curve.json --at 0.005
      cmp curve.json saved
      curve -o values.json --at 0.005
      curve -o values.json --at 0.006)sh");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing
