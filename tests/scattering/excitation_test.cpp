#include "kerrball/scattering/excitation.hpp"

#include "kerrball/ball/decimal.hpp"
#include "kerrball/ball/relative.hpp"
#include "kerrball/modes/refine_mode.hpp"
#include "kerrball/scattering/amplitudes.hpp"
#include "kerrball/scattering/excitation_steps.hpp"
#include "kerrball/support/errors.hpp"
#include "tests/harness/assertions.hpp"
#include "tests/scattering/helpers.hpp"

namespace kerrball::testing::scattering_tests {
namespace {

Complex compute_factor(const ModeLabel& label, const std::string& a, long digits) {
  Complex factor = excitation_factor(prove_test_mode(label, a, digits), digits);
  BOOST_TEST(has_relative_digits(factor, digits));
  return factor;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(excitation_factors)

BOOST_AUTO_TEST_CASE(matches_every_reference_row_at_35_digits) {
  const auto rows = read_data("excitation.csv");
  BOOST_TEST(rows.size() == 11U);
  for (std::size_t i = 0; i < rows.size(); i += select_by_effort(4, 1, 1)) {
    const auto parse_column = [&](const char* key) { return std::stoi(rows[i].at(key)); };
    const ModeLabel label{parse_column("s"), parse_column("l"), parse_column("m"),
                          parse_column("n")};
    BOOST_TEST(compute_factor(label, rows[i].at("a"), 35)
                   .overlaps(parse_reference_value(rows[i].at("re_B"), rows[i].at("im_B"))),
               describe(label));
  }
}

BOOST_AUTO_TEST_CASE(sasaki_nakamura_factor_has_its_known_value) {
  const KerrEnclosure mode = prove_test_mode({-2, 2, 2, 0}, "0", 20);
  const Complex& omega = mode.omega();
  BOOST_TEST(
      proved_digits(excitation_factor(mode, 20) * (24 - 12 * times_i(omega)) / (16 * pow(omega, 4)),
                    12) == "0.126902367538 + 0.020315104487i");
}

// The amplitudes take A from the spheroidal matrix at each omega, and R_down has a route of its
// own.
BOOST_AUTO_TEST_CASE(derivative_matches_total_derivative_of_the_amplitudes) {
  std::mt19937_64 generator = make_seeded_generator();
  for (int trial = 0; trial < select_by_effort(2, 12, 300); ++trial) {
    const ModeLabel label = draw_label(generator, 5, 2);
    const std::string a = draw_spin(generator);
    BOOST_TEST_INFO_SCOPE(describe(label) << ", a = " << a);
    const KerrEnclosure mode = prove_test_mode(label, a, 50);
    const ComplexRational near{mode.omega().real().exact_midpoint() + Rational::power_of_ten(-25),
                               mode.omega().imag().exact_midpoint()};
    const Amplitudes wave =
        scattering_amplitudes({label.s, label.l, label.m}, Spin::parse(a), near, 22);
    const Complex derivative = wave.incident.value() / (near.ball(test_precision) - mode.omega());
    BOOST_TEST(has_matching_digits(excitation_factor(mode, 22),
                                   wave.reflected.value() / (2 * mode.omega() * derivative), 20));
  }
}

BOOST_AUTO_TEST_CASE(coarse_enclosure_contains_accurate_one_for_any_mode_accuracy) {
  std::mt19937_64 generator = make_seeded_generator();
  for (int trial = 0; trial < select_by_effort(2, 8, 200); ++trial) {
    const ModeLabel label = draw_label(generator, 8, 5);
    const std::string a = draw_spin(generator);
    BOOST_TEST_INFO_SCOPE(describe(label) << ", a = " << a);
    const KerrEnclosure coarse = prove_test_mode(label, a, 1);
    const Complex accurate = excitation_factor(coarse, 45);
    BOOST_TEST(has_relative_digits(accurate, 45));
    BOOST_TEST(excitation_factor(coarse, draw_integer(generator, 1, 20)).contains(accurate));
    BOOST_TEST(excitation_factor(coarse.mirrored(), 12).contains(conj(accurate)));
    BOOST_TEST(excitation_factor(coarse.spin_reversed(), 12).contains(accurate));
  }
}

// The samples are accurate, so only Cauchy's estimates cover the error of a long step.
BOOST_AUTO_TEST_CASE(long_steps_inflate_the_enclosure_and_excessive_ones_are_rejected) {
  const KerrEnclosure mode = prove_test_mode({-2, 2, 2, 1}, "0.7", 90);
  const Complex reference_value = excitation_factor(mode, 70);
  for (const scattering::DifferenceSteps steps :
       {scattering::DifferenceSteps{16, 80}, {80, 16}, {16, 16}}) {
    const Complex ball = scattering::enclose_excitation_with_steps(mode, 260, steps);
    BOOST_TEST((ball.contains(reference_value) && has_matching_digits(ball, reference_value, 3)));
  }
  // A range on the polydisc is at least its radius times the derivative.
  const Complex stepped = scattering::enclose_excitation_with_steps(mode, 260, {16, 80});
  BOOST_TEST(approx_log2(stepped.radius()) > approx_log2(reference_value) - 2 * 16 - 1);
  BOOST_TEST(!scattering::enclose_excitation_with_steps(mode, 260, {0, 80}).is_finite());
  BOOST_TEST(!scattering::enclose_excitation_with_steps(mode, 260, {80, 0}).is_finite());
}

// The moduli are those of Motohashi, PRL 134, 141401 (2025).
BOOST_AUTO_TEST_CASE(overtones_5_and_6_resonate_near_a_0897) {
  for (const auto& [n, a, modulus] : {std::tuple(5, "0.85", "17.94"),
                                      {5, "0.897", "54.94"},
                                      {5, "0.95", "33.11"},
                                      {6, "0.85", "21.35"},
                                      {6, "0.897", "64.96"},
                                      {6, "0.95", "31.88"}}) {
    BOOST_TEST(proved_digits(abs(compute_factor({-2, 2, 2, n}, a, 10)), 2) == modulus);
  }
}

BOOST_AUTO_TEST_CASE(damped_modes_factor_is_continuous_up_to_extremal_spin) {
  const ModeLabel label{-2, 2, -2, 0};
  BOOST_TEST(has_matching_digits(compute_factor(label, "1", 20),
                                 compute_factor(label, "0.9999999999999999", 20), 12));
}

BOOST_AUTO_TEST_CASE(rejects_mode_near_the_horizon_poles) {
  const KerrEnclosure mode = prove_test_mode({0, 0, 0, 7}, "0.99999", 15);
  CHECK_THROWS_WITH(excitation_factor(mode, 10), Unproved, "the route from the horizon would lose");
}

BOOST_AUTO_TEST_CASE(refined_mode_lies_inside_the_original_enclosure) {
  const KerrEnclosure coarse = prove_test_mode({1, 3, -2, 2}, "0.4", 5);
  const KerrEnclosure accurate = refine_mode(coarse, 60);
  BOOST_TEST((has_digits(accurate.omega(), 60) && has_digits(accurate.separation(), 60)));
  BOOST_TEST((coarse.omega().contains(accurate.omega()) &&
              coarse.separation().contains(accurate.separation())));
  BOOST_TEST((refine_mode(coarse, 20, Method::wronskian).method() == Method::wronskian));
  const KerrEnclosure neighbour = prove_test_mode({1, 3, -2, 1}, "0.4", 10);
  BOOST_TEST(!reprove_mode(coarse, {neighbour.omega(), neighbour.separation(), 0.05, 0.05}, {20}));
  CHECK_THROWS_WITH(excitation_factor(coarse, 0), BadInput, "digits");
  CHECK_THROWS_WITH(excitation_factor(coarse, max_digits), Unproved, "requires the mode to");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::scattering_tests
