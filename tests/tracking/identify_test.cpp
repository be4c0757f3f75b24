// Tests the identification of modes and labels from approximate frequencies.
#include "kerrball/tracking/identify.hpp"
#include "tests/harness/fixtures.hpp"
#include "tests/tracking/helpers.hpp"

namespace kerrball::testing::labels_tests {

BOOST_AUTO_TEST_SUITE(identification)

BOOST_AUTO_TEST_CASE(identifies_known_modes_from_three_digits) {
  const std::vector<KnownMode> modes = read_known_modes();
  for (std::size_t i = 0; i < modes.size(); i += select_by_effort(10, 1, 1)) {
    const KnownMode& known = modes[i];
    const std::complex<double> omega = known.omega.approx();
    ApproxMode approx{omega + 1e-3 * omega.imag(), std::nullopt, 1e-2 * std::abs(omega.imag())};
    // A is correct, absent or incorrect, in rotation.
    if (i % 3 != 1) approx.separation = known.separation.approx() + (i % 3 == 0 ? 0.0 : 15.0);
    if (known.label.n > 20) approx.separation = known.separation.approx();
    BOOST_TEST_INFO_SCOPE(describe(known.label) << " at a = " << known.a.to_string());
    const auto found = identify_modes({known.label.s, known.label.m, known.a}, {approx})[0];
    BOOST_REQUIRE(found);
    BOOST_CHECK(found->label == known.label);
    BOOST_CHECK_SMALL(std::abs(found->guess.omega.approx() - omega), 1e-6);
  }
}

BOOST_AUTO_TEST_CASE(eigenvalue_on_the_branch_cut_is_not_a_mode) {
  const Sector sector{-2, 2, Spin::parse("0.7")};
  const auto found = identify_modes(sector, {{{-0.001668, -0.283062}}, {{-0.1193, -9.0245}}});
  BOOST_CHECK(!found[0]);
  BOOST_REQUIRE(found[1]);
  BOOST_CHECK(found[1]->l == 2 && found[1]->branch == Branch::retrograde);
  const Complex omega = prove_mode(sector, found[1]->guess, {10}).omega();
  BOOST_CHECK_SMALL(std::abs(omega.approx() - std::complex(-0.1193, -9.0245)), 1e-4);
}

BOOST_AUTO_TEST_CASE(mode_that_emerges_from_the_axis_has_no_overtone_index) {
  const auto found = identify_modes({-2, -2, Spin::parse("0.6976")}, {{{0.0399, -3.4502}}})[0];
  BOOST_REQUIRE(found);
  BOOST_CHECK(!found->label && found->l == 2);
}

BOOST_AUTO_TEST_CASE(finds_nothing_beyond_the_tolerance_or_for_invalid_input) {
  const Sector sector{-2, 2, Spin::parse("0.7")};
  BOOST_CHECK(refine_approx_mode(sector, {{0.53, -0.08}, std::nullopt, 3e-3}));
  BOOST_CHECK(!refine_approx_mode(sector, {{0.53, -0.08}, std::nullopt, 2e-3}));
  for (const std::complex<double> omega :
       {std::complex(0.0, 0.0), {0.53, 0.08}, {1e300, -1}, {NAN, -1}, {1e-300, -1e-300}}) {
    BOOST_CHECK(!refine_approx_mode(sector, {omega}));
  }
  BOOST_CHECK(refine_approx_mode(sector, {{0.533, -0.081}, std::complex<double>(NAN, 0)}));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::labels_tests
