#include "verify/fluxes.hpp"

#include <boost/test/unit_test.hpp>

namespace kerrball::testing {

BOOST_AUTO_TEST_SUITE(flux_identities)

BOOST_AUTO_TEST_CASE(identities_are_satisfied) {
  const verify::Comparisons comparisons = verify::compare_flux_identities({1});
  BOOST_TEST(comparisons.size() == 3U);
  for (const verify::Comparison& comparison : comparisons)
    BOOST_TEST(comparison.passed, comparison.message);
}

BOOST_AUTO_TEST_CASE(each_identity_detects_a_perturbed_value) {
  const auto make_factor = [](long exponent) {
    return Real(1 + Rational::power_of_ten(exponent), 200);
  };
  verify::FluxSources sources;
  sources.profile = [&](const auto&... arguments) {
    RadialProfile profile = prove_radial_profile(arguments...);
    profile.points[1].up.value().derivative *= make_factor(-25);
    return profile;
  };
  sources.mode = [&](const CircularOrbit& orbit, int l, int m, long digits) {
    FluxMode mode = prove_flux_mode(orbit, l, m, digits);
    mode.flux_infinity.value() *= make_factor(-10);
    mode.flux_horizon = abs(mode.flux_horizon.value());
    return mode;
  };
  for (const verify::Comparison& comparison : verify::compare_flux_identities({1}, sources))
    BOOST_TEST(!comparison.passed, comparison.name);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing
