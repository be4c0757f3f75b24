#include "kerrball/scattering/amplitudes.hpp"

#include <cmath>

#include "kerrball/ball/decimal.hpp"
#include "kerrball/ball/relative.hpp"
#include "kerrball/kerr/horizons.hpp"
#include "kerrball/scattering/radial_solutions.hpp"
#include "kerrball/scattering/refine.hpp"
#include "kerrball/support/errors.hpp"
#include "tests/harness/assertions.hpp"
#include "tests/scattering/helpers.hpp"

namespace kerrball::testing::scattering_tests {
namespace {

Amplitudes compute_amplitudes(const HarmonicLabel& label, const std::string& a,
                              const std::string& omega, long digits = 20) {
  return scattering_amplitudes(label, Spin::parse(a), ComplexRational::parse(omega), digits);
}

void require_tight(const Amplitudes& wave, long digits) {
  BOOST_TEST_INFO_SCOPE("s = " << wave.label.s << ", l = " << wave.label.l
                               << ", m = " << wave.label.m << ", a = " << wave.a.to_string()
                               << ", omega = " << wave.omega.to_string());
  BOOST_TEST_REQUIRE(wave.cause.empty(), wave.cause);
  BOOST_TEST(has_digits(wave.separation.value(), digits));
  BOOST_TEST(has_relative_digits(wave.incident.value(), digits));
  BOOST_TEST(has_relative_digits(wave.reflected.value(), digits));
  BOOST_TEST_REQUIRE(wave.amplification.has_value() == wave.omega.is_real());
  if (wave.amplification) BOOST_TEST(has_relative_digits(*wave.amplification, digits));
}

/// The sign of omega (m a / (2 r_+) - omega).
int get_superradiant_sign(const Amplitudes& wave) {
  const Real omega(wave.omega.re, test_precision);
  const Real threshold =
      wave.label.m * wave.a.ball(test_precision) / (2 * outer_horizon(wave.a, test_precision));
  return is_certainly_positive(omega * (threshold - omega)) ? 1 : -1;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(amplitudes)

BOOST_AUTO_TEST_CASE(matches_every_reference_row_at_35_digits) {
  const auto rows = read_data("amplitudes.csv");
  BOOST_TEST(rows.size() == 8U);
  for (const auto& row : rows) {
    const Amplitudes wave = scattering_amplitudes(
        {std::stoi(row.at("s")), std::stoi(row.at("l")), std::stoi(row.at("m"))},
        Spin::parse(row.at("a")),
        {Rational::parse(row.at("re_omega")), Rational::parse(row.at("im_omega"))}, 35);
    require_tight(wave, 35);
    BOOST_TEST(wave.separation->overlaps(parse_reference_value(row.at("re_A"), row.at("im_A"))));
    BOOST_TEST(
        wave.incident->overlaps(parse_reference_value(row.at("re_B_inc"), row.at("im_B_inc"))));
    BOOST_TEST(
        wave.reflected->overlaps(parse_reference_value(row.at("re_B_ref"), row.at("im_B_ref"))));
  }
}

BOOST_AUTO_TEST_CASE(amplification_has_its_known_value) {
  BOOST_TEST(proved_digits(compute_amplitudes({-2, 2, 2}, "0.9", "0.5").amplification.value(),
                           18) == "0.036777113784737736");
}

BOOST_AUTO_TEST_CASE(low_frequency_scalar_cross_section_equals_horizon_area) {
  // The cross-section pi (-amplification) / omega^2 of l = 0 tends to that area, 8 pi r_+.
  const Real gain = compute_amplitudes({0, 0, 0}, "0.6", "1e-20").amplification.value();
  BOOST_TEST(has_matching_digits(gain, Real(Rational::parse("-14.4e-40"), test_precision), 18));
}

BOOST_AUTO_TEST_CASE(proves_real_frequencies_over_the_full_range) {
  std::mt19937_64 generator = make_seeded_generator();
  for (int trial = 0; trial < select_by_effort(6, 40, 1500); ++trial) {
    const ModeLabel label = draw_label(generator, trial % 2 == 0 ? 4 : 30, 0);
    const double size =
        std::pow(10, static_cast<double>(draw_integer(generator, -4000, 1000)) / 1000);
    const std::string omega = (label.branch == Branch::mirror ? "-" : "") +
                              Rational(std::lround(size * 1e7), 10000000).to_string();
    const std::string a = trial % 8 == 7 ? "0.999999" : draw_spin(generator);
    const Amplitudes wave = compute_amplitudes({label.s, label.l, label.m}, a, omega, 15);
    const Amplitudes opposite = compute_amplitudes({-label.s, label.l, label.m}, a, omega, 25);
    require_tight(wave, 15);
    require_tight(opposite, 25);
    BOOST_TEST(wave.amplification->overlaps(*opposite.amplification));
    BOOST_TEST(is_certainly_positive(get_superradiant_sign(wave) * *wave.amplification));
    if (label.s == 0) {
      BOOST_TEST(sqr(abs(*wave.reflected / *wave.incident)).overlaps(1 + *wave.amplification));
    }
  }
}

// Delta^-s times R_in of (-s, -m, -omega) solves the same equation. Its Wronskian with R_in, taken
// at both ends, gives B_inc B'_inc - B_ref B'_ref = (2 r_+ omega - m a - i s d / 2) / omega.
BOOST_AUTO_TEST_CASE(complex_frequencies_satisfy_the_wronskian_identity) {
  std::mt19937_64 generator = make_seeded_generator();
  for (int trial = 0; trial < select_by_effort(4, 20, 400); ++trial) {
    const auto [s, l, m, n, branch, member] = draw_label(generator, 6, 0);
    const Spin a = Spin::parse(draw_spin(generator));
    const ComplexRational omega{
        Rational(draw_integer(generator, 1, 2000) * (branch == Branch::mirror ? -1 : 1), 1000),
        Rational(draw_integer(generator, -2000, 2000), 1000)};
    const Amplitudes wave = scattering_amplitudes({s, l, m}, a, omega, 30);
    const Amplitudes dual = scattering_amplitudes({-s, l, -m}, a, Rational(-1) * omega, 30);
    require_tight(wave, 30);
    require_tight(dual, 30);
    const Complex w = omega.ball(test_precision);
    const Complex flux = 2 * outer_horizon(a, test_precision) * w - m * a.ball(test_precision) -
                         times_i(s * horizon_gap(a, test_precision) / 2);
    BOOST_TEST(
        (*wave.incident * *dual.incident - *wave.reflected * *dual.reflected).overlaps(flux / w));
  }
}

BOOST_AUTO_TEST_CASE(large_l_and_c_and_many_digits_are_proved) {
  require_tight(compute_amplitudes({-2, 30, 30}, "0.999", "30.1"), 20);
  require_tight(compute_amplitudes({2, 2, -1}, "0.9", "33"), 20);
  require_tight(compute_amplitudes({-2, 2, 2}, "0.9", "1e-30"), 20);
  require_tight(compute_amplitudes({-2, 2, 2}, "0.9", "1e-9-3i"), 20);
  const long digits = select_by_effort(60, 300, 1000);
  const Amplitudes accurate = compute_amplitudes({-2, 2, 2}, "0.9", "0.3-1.5i", digits);
  require_tight(accurate, digits);
  BOOST_TEST(compute_amplitudes({-2, 2, 2}, "0.9", "0.3-1.5i", 1)
                 .reflected.value()
                 .contains(*accurate.reflected));
}

BOOST_AUTO_TEST_CASE(origin_and_the_cuts_are_rejected_with_their_cause) {
  for (const auto& [a, omega, cause] : {std::tuple("0.9", "0", "omega = 0"),
                                        {"0.9", "-0.5i", "cut of B_inc"},
                                        {"1", "-2i", "cut of B_inc"},
                                        {"1", "1", "runs down from"},
                                        {"-1", "-1-0.2i", "runs down from"}}) {
    const Amplitudes wave = compute_amplitudes({-2, 2, 2}, a, omega);
    BOOST_TEST(contains_fragment(wave.cause, cause), wave.cause);
    BOOST_TEST((!wave.incident && !wave.reflected && !wave.amplification));
  }
}

BOOST_AUTO_TEST_CASE(b_inc_is_analytic_across_the_cut_of_b_ref) {
  for (const auto& [label, a, y] : {std::tuple(HarmonicLabel{-2, 2, 2}, "0.9", "0.5i"),
                                    {{2, 3, 0}, "0", "4i"},
                                    {{1, 7, -3}, "0.999", "0.001i"},
                                    {{0, 0, 0}, "1", "2i"}}) {
    const Amplitudes wave = compute_amplitudes(label, a, y);
    BOOST_TEST(contains_fragment(wave.cause, "cut of B_ref"), wave.cause);
    BOOST_TEST((!wave.reflected && has_relative_digits(wave.incident.value(), 20)));
    for (const std::string side : {"1e-25+", "-1e-25+"})
      BOOST_TEST(has_matching_digits(compute_amplitudes(label, a, side + y).incident.value(),
                                     *wave.incident, 19));
  }
  // Only s = 2 has a pole above the real axis.
  BOOST_TEST(contains_fragment(compute_amplitudes({2, 2, 0}, "0.8", "0.1875i").cause, "j = -1"));
  BOOST_TEST(contains_fragment(compute_amplitudes({2, 2, 2}, "0", "0.25i").cause, "j = -1"));
  BOOST_TEST(compute_amplitudes({1, 2, 2}, "0", "0.25i").incident.has_value());
}

BOOST_AUTO_TEST_CASE(rejects_solutions_at_different_points) {
  const scattering::Parameters at{Complex::from_double({0.5, -0.1}, test_precision),
                                  Complex(3, test_precision)};
  const scattering::RadialSolutions solutions({-2, 2, Spin::parse("0.7")}, at);
  const ode::SolutionState in = solutions.solve_in(at, 60), up = solutions.solve_up(at, 60);
  const auto move_endpoint = [](ode::SolutionState solution) {
    solution.x = 2 * solution.x;
    return solution;
  };
  BOOST_TEST(solutions.compute_ratio(in, up, 60).is_finite());
  for (const auto& [f, g] : {std::pair(move_endpoint(in), up),
                             {in, move_endpoint(up)},
                             {move_endpoint(in), move_endpoint(up)}}) {
    BOOST_TEST(!solutions.compute_ratio(f, g, 60).is_finite());
    BOOST_TEST(!solutions.wronskian_in_up(at, f, g, 60).is_finite());
    BOOST_TEST(!solutions.wronskian_down_in(at.omega, g, f, 60).is_finite());
  }
}

// At a = 0.8 and m = 2 the poles are 1/2 - 3 i j / 16, for j >= 1 - s.
BOOST_AUTO_TEST_CASE(pole_is_rejected_and_its_neighbourhood_is_not) {
  for (int s = -2; s <= 2; ++s) {
    for (int j = -2; j <= 4; ++j) {
      const Amplitudes wave = scattering_amplitudes({s, 2, 2}, Spin::parse("0.8"),
                                                    {Rational(1, 2), Rational(-3 * j, 16)}, 10);
      BOOST_TEST(contains_fragment(wave.cause, "pole") == (j >= 1 - s));
      BOOST_TEST(wave.incident.has_value() == (j < 1 - s), wave.cause);
      if (j == 0) BOOST_TEST(arb_is_zero(wave.amplification.value().raw()) != 0);
    }
  }
  const auto estimate_residue = [](long exponent) {
    const Rational step = Rational::power_of_ten(exponent);
    const Amplitudes wave =
        scattering_amplitudes({2, 2, 2}, Spin::parse("0.8"), {Rational(1, 2) + step}, 20);
    require_tight(wave, 20);
    return *wave.incident * Real(step, test_precision);
  };
  BOOST_TEST(has_matching_digits(estimate_residue(-12), estimate_residue(-60), 10));
}

BOOST_AUTO_TEST_CASE(at_extremal_spin_only_the_phase_is_undefined) {
  const std::string nearly = "0." + std::string(24, '9');
  const Amplitudes wave = compute_amplitudes({-2, 2, 2}, "1", "0.9");
  BOOST_TEST(contains_fragment(wave.cause, "phase"));
  BOOST_TEST((!wave.incident && !wave.reflected));
  BOOST_TEST(
      has_matching_digits(wave.amplification.value(),
                          compute_amplitudes({-2, 2, 2}, nearly, "0.9").amplification.value(), 18));

  const Amplitudes axial = compute_amplitudes({-1, 2, 0}, "-1", "0.4-0.1i");
  require_tight(axial, 20);
  BOOST_TEST(has_matching_digits(
      *axial.incident, compute_amplitudes({-1, 2, 0}, nearly, "0.4-0.1i").incident.value(), 10));
}

namespace {
Amplitudes compute_amplitudes_near_mode(long mode_digits) {
  const Complex omega = prove_test_mode({-2, 2, 2, 0}, "0.7", mode_digits).omega();
  return scattering_amplitudes({-2, 2, 2}, Spin::parse("0.7"),
                               {omega.real().exact_midpoint(), omega.imag().exact_midpoint()}, 20);
}
}  // namespace

BOOST_AUTO_TEST_CASE(b_inc_keeps_its_digits_near_a_mode) {
  const Amplitudes wave = compute_amplitudes_near_mode(60);
  require_tight(wave, 20);
  BOOST_TEST(approx_log2(*wave.incident) < -190);
}

BOOST_AUTO_TEST_CASE(rejects_b_inc_too_close_to_a_mode, *requires_effort(Effort::full)) {
  const Amplitudes too_near = compute_amplitudes_near_mode(1400);
  BOOST_TEST(contains_fragment(too_near.cause, "B_inc is too close to 0"), too_near.cause);
  BOOST_TEST((!too_near.incident && too_near.reflected));
}

BOOST_AUTO_TEST_CASE(rejects_enclosure_that_does_not_converge) {
  const auto get_failure_cause =
      [](const std::function<Complex(Precision)>& enclose) -> std::string {
    try {
      scattering::refine_to_digits("B_inc", 10, enclose);
    } catch (const Unproved& failure) {
      return failure.what();
    }
    return "";
  };
  BOOST_TEST(contains_fragment(
      get_failure_cause([](Precision bits) { return Complex().inflated(power_of_two(-bits)); }),
      "B_inc is too close to 0"));
  BOOST_TEST(contains_fragment(get_failure_cause([](Precision) { return make_indeterminate(); }),
                               "no finite enclosure"));
  BOOST_TEST(contains_fragment(
      get_failure_cause([](Precision) { return Complex(1, 64).inflated(power_of_two(-9)); }),
      "is too wide"));
}

BOOST_AUTO_TEST_CASE(rejects_invalid_arguments) {
  CHECK_THROWS_WITH(compute_amplitudes({-2, 1, 1}, "0.5", "0.3"), BadInput, "expected l >= |s|");
  CHECK_THROWS_WITH(compute_amplitudes({-2, 2, 2}, "0.5", "1001"), BadInput,
                    "max(|Re omega|, |Im omega|)");
  CHECK_THROWS_WITH(compute_amplitudes({-2, 2, 2}, "0.5", "1e-31"), BadInput,
                    "max(|Re omega|, |Im omega|)");
  CHECK_THROWS_WITH(compute_amplitudes({-2, 2, 2}, "0.5", "0.3", 0), BadInput, "digits");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::scattering_tests
