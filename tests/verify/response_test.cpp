#include "verify/response.hpp"

#include "tests/harness/assertions.hpp"
#include "tests/harness/program.hpp"
#include "tests/harness/table_script.hpp"
#include "verify/catalogue.hpp"

namespace kerrball::verify {

BOOST_AUTO_TEST_SUITE(response_identities)

BOOST_AUTO_TEST_CASE(identities_pass, *testing::requires_effort(testing::Effort::normal)) {
  const Comparisons comparisons = compare_response_identities({});
  BOOST_TEST(comparisons.size() == 8U);
  for (const Comparison& comparison : comparisons)
    BOOST_TEST(comparison.passed, comparison.name << ": " << comparison.message);
}

BOOST_AUTO_TEST_CASE(table_with_a_wrong_shift_fails) {
  const testing::TemporaryDirectory directory;
  const std::string path = directory.path("shifts.csv");
  testing::run_program("table -l 2 -m 2 -a 0.7 --digits 10 --perturb r_plus/r -o " + path);
  BOOST_TEST(compare_shift_table(path, {1, 1}, {}).passed);
  testing::run_shell("sed -i s/0.029103280/0.029103281/ " + path);
  BOOST_TEST(testing::check_message_contains(compare_shift_table(path, {1, 1}, {}).message,
                                             "shift 1 differs"));
}

BOOST_AUTO_TEST_CASE(check_reads_the_layout_of_the_public_table) {
  testing::expect_success(R"sh(
      "$KERRBALL" mode -l 2 -m -1 -n 1 -a 0.7 --digits 12 --perturb '-(r/r_plus)^-3/Delta' --format csv |
        awk -F, 'NR == 2 { printf "0.35\t%.14g\t%.14g\t0\t0\t11\n", 8 * $18, 8 * $19 }' >n1_l2_mm1_km3.txt
      "$KERRBALL" check n1_l2_mm1_km3.txt --quantity shift --tol 1e-10
      cp n1_l2_mm1_km3.txt n1_l2_mm1_k3.txt
      "$KERRBALL" check n1_l2_mm1_k3.txt --quantity shift >/dev/null || status=$?
      [[ $status == 1 ]]
      "$KERRBALL" check n1_l2_mm1_k3.txt --quantity shift --perturb '-(r_plus/r)^3/Delta'
      cp n1_l2_mm1_km3.txt values.txt
      exits 2 'use --perturb' "$KERRBALL" check values.txt --quantity shift --preset cano -l 2 -m -1)sh");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::verify
