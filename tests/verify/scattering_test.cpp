#include "verify/scattering.hpp"

#include <boost/test/unit_test.hpp>

#include "io/files.hpp"
#include "kerrball/support/errors.hpp"
#include "tests/harness/assertions.hpp"
#include "tests/harness/fixtures.hpp"

namespace kerrball::verify::scattering_tests {
namespace {

/// '+' or '-' for each of the four identities, after `perturb` has changed the amplitudes.
std::string check_identities(const std::function<void(Amplitudes&)>& perturb) {
  const AmplitudeSource source = [&](const HarmonicLabel& label, const Spin& a,
                                     const ComplexRational& omega, long digits, CutSide) {
    Amplitudes wave = scattering_amplitudes(label, a, omega, digits);
    perturb(wave);
    return wave;
  };
  std::string found;
  for (const Comparison& comparison :
       compare_scattering_identities({{{-2, 2, 2, 1}, Spin::parse("0.7")}}, {}, source))
    found += comparison.passed ? '+' : '-';
  return found;
}

Comparison compare_factor_table(const std::string& keys, const std::string& figures) {
  const testing::TemporaryDirectory directory;
  write_file(directory.path("a.csv"),
             "# format: 1\n# citation: none\n# copy: none\n" + keys +
                 "s,l,m,n,branch,a,re_B,im_B,off_re_B,off_im_B,note\n-2,2,2,0,regular,0.7," +
                 figures + ",\n");
  return compare_published_excitation(directory.path("a.csv"), {});
}

}  // namespace

BOOST_AUTO_TEST_SUITE(scattering_checks)

BOOST_AUTO_TEST_CASE(identities_pass_for_exact_amplitudes) {
  BOOST_TEST(check_identities([](Amplitudes&) {}) == "++++");
}

BOOST_AUTO_TEST_CASE(identities_detect_small_perturbations,
                     *testing::requires_effort(testing::Effort::normal)) {
  const Real perturbation(1 + Rational::power_of_ten(-25), 200);
  BOOST_TEST(check_identities([&](Amplitudes& wave) {
               wave.reflected = wave.reflected.value() * perturbation;
             }) == "+-+-");
  BOOST_TEST(check_identities([&](Amplitudes& wave) {
               if (wave.label.s > 0 && wave.amplification) *wave.amplification *= perturbation;
               if (wave.label.m < 0) wave.incident = times_i(wave.incident.value());
             }) == "---+");
}

BOOST_AUTO_TEST_CASE(published_factor_must_match_or_list_discrepancy) {
  BOOST_TEST(compare_factor_table("# factor: 1\n", "0.00296724,0.01063850,,").passed);
  BOOST_TEST(!compare_factor_table("# factor: 16\n", "0.00296724,0.01063850,,").passed);
  BOOST_TEST(!compare_factor_table("# factor: 1\n", "0.00296724,0.01063849,,").passed);
  BOOST_TEST(compare_factor_table("# factor: 1\n", "0.00296724,0.01063849,,-7.6e-9").passed);
  CHECK_THROWS_WITH(compare_factor_table("", "0.00296724,0.01063850,,"), BadInput,
                    "'# factor:' line");
  CHECK_THROWS_WITH(compare_factor_table("# factor: 1\n", "0.00296724,,,"), BadInput,
                    "im_B is empty");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::verify::scattering_tests
