#include "verify/mixing.hpp"

#include <boost/test/unit_test.hpp>

#include "io/files.hpp"
#include "kerrball/support/errors.hpp"
#include "tests/harness/assertions.hpp"
#include "tests/harness/fixtures.hpp"

namespace kerrball::testing {
namespace {

/// Compares a table of (2, 2, 0) at a = 0.7 with these cells "l,re,im".
bool check_mixing_table(const std::vector<std::string>& coefficients) {
  std::string text =
      "# format: 1\n# citation: none\n# copy: none\n# accuracy: 1e-8\n"
      "s,l,m,n,branch,a,spherical_l,re_C,im_C\n";
  for (const std::string& cells : coefficients) text += "-2,2,2,0,regular,0.7," + cells + "\n";
  const TemporaryDirectory directory;
  write_file(directory.path("table.csv"), text);
  return verify::compare_published_mixing(directory.path("table.csv"), {1}).passed;
}

BOOST_AUTO_TEST_SUITE(verified_mixing)

BOOST_AUTO_TEST_CASE(accepts_only_common_phase_difference) {
  BOOST_TEST(check_mixing_table({"2,0.997466186,0", "3,0.070229786,-0.010660390"}));
  BOOST_TEST(check_mixing_table({"2,0,0.997466186", "3,0.010660390,0.070229786"}));
  BOOST_TEST(!check_mixing_table({"2,0.997466186,0", "3,0.070229786,0.010660390"}));
  BOOST_TEST(!check_mixing_table({"2,0.997466286,0", "3,0.070229786,-0.010660390"}));
  BOOST_TEST(!check_mixing_table({"2,0,0"}));
  CHECK_THROWS_WITH(check_mixing_table({"3,0.070229786,-0.010660390"}), BadInput,
                    "no row with spherical_l = 2");
  CHECK_THROWS_WITH(check_mixing_table({"1,0,0", "2,1,0"}), BadInput, "'1'");
}

BOOST_AUTO_TEST_CASE(symmetries_pass_for_zero_m_and_negative_spin) {
  const std::vector<verify::Case> modes = {{{-1, 2, 0, 1}, Spin::parse("0.6")},
                                           {{2, 3, 1, 0, Branch::mirror}, Spin::parse("-0.5")}};
  for (const verify::Comparison& check : verify::compare_mixing_symmetries(modes, {1})) {
    BOOST_TEST(check.passed, check.name << ": " << check.message);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace kerrball::testing
