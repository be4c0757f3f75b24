#include "verify/pseudospectrum.hpp"

#include <boost/test/unit_test.hpp>

namespace kerrball::testing {
namespace {

verify::Comparisons compare_scaled_epsilons(const Rational& factor) {
  return verify::compare_pseudospectrum_identities({}, [&](const auto&... arguments) {
    resolvent::SingularValueMap map = enclose_epsilons(arguments...);
    for (resolvent::SingularValue& value : map.values) value.ball *= Real(factor, 128);
    return map;
  });
}

}  // namespace

BOOST_AUTO_TEST_SUITE(pseudospectrum_identities)

BOOST_AUTO_TEST_CASE(hold_for_the_library) {
  const verify::Comparisons comparisons = verify::compare_pseudospectrum_identities({});
  BOOST_TEST(comparisons.size() == 4U);
  for (const auto& comparison : comparisons) BOOST_TEST(comparison.passed, comparison.message);
}

BOOST_AUTO_TEST_CASE(fail_for_scaled_values) {
  const verify::Comparisons perturbed_comparisons =
      compare_scaled_epsilons(Rational::parse("1.00000000001"));
  BOOST_TEST((perturbed_comparisons.at(0).passed && !perturbed_comparisons.at(1).passed));
  for (const auto& comparison : compare_scaled_epsilons(100)) BOOST_TEST(!comparison.passed);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing
