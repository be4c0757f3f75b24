#include "kerrball/scattering/radial_profile.hpp"

#include <array>
#include <cmath>

#include "kerrball/ball/relative.hpp"
#include "kerrball/kerr/horizons.hpp"
#include "kerrball/scattering/dense_output.hpp"
#include "kerrball/support/errors.hpp"
#include "tests/harness/assertions.hpp"
#include "tests/scattering/helpers.hpp"

namespace kerrball::testing::scattering_tests {
namespace {

RadialProfile compute_profile(const HarmonicLabel& label, const std::string& a,
                              const std::string& omega, const std::vector<std::string>& radii,
                              long digits = 20, CutSide side = CutSide::none) {
  std::vector<Rational> exact_radii;
  exact_radii.reserve(radii.size());
  for (const std::string& r : radii) exact_radii.push_back(Rational::parse(r));
  return prove_radial_profile(label, Spin::parse(a), ComplexRational::parse(omega), exact_radii,
                              digits, side);
}

std::vector<Complex> list_balls(const RadialPoint& point) {
  return {point.in.value().value, point.in.value().derivative, point.up.value().value,
          point.up.value().derivative};
}

/// Checks the digits of every ball, and the Wronskian against B_inc, which takes another route.
void check_profile(const RadialProfile& profile, long digits, CutSide side = CutSide::none) {
  BOOST_TEST_INFO_SCOPE("s = " << profile.label.s << ", l = " << profile.label.l
                               << ", m = " << profile.label.m << ", a = " << profile.a.to_string()
                               << ", omega = " << profile.omega.to_string());
  BOOST_TEST_REQUIRE(profile.cause.empty(), profile.cause);
  const Complex expected =
      2 * times_i(profile.omega.ball(test_precision)) *
      scattering_amplitudes(profile.label, profile.a, profile.omega, digits, side).incident.value();
  for (const RadialPoint& point : profile.points) {
    const std::vector<Complex> balls = list_balls(point);
    for (const Complex& z : balls) BOOST_TEST(has_relative_digits(z, digits));
    const Real delta(point.r * (point.r - 2) + profile.a.exact() * profile.a.exact(),
                     test_precision);
    BOOST_TEST(expected.overlaps(pow(delta, profile.label.s + 1) *
                                 (balls[0] * balls[3] - balls[2] * balls[1])),
               "r = " << point.r.to_string());
  }
}

}  // namespace

BOOST_AUTO_TEST_SUITE(radial_profile)

BOOST_AUTO_TEST_CASE(matches_every_reference_row_at_34_digits) {
  const auto rows = read_data("radial.csv");
  BOOST_TEST(rows.size() == 4U);
  for (const auto& row : rows) {
    for (const long digits : {15, 34}) {
      const RadialProfile profile =
          compute_profile({std::stoi(row.at("s")), std::stoi(row.at("l")), std::stoi(row.at("m"))},
                          row.at("a"), row.at("omega"), {row.at("r")}, digits);
      check_profile(profile, digits);
      const std::vector<Complex> balls = list_balls(profile.points.front());
      std::size_t index = 0;
      for (const std::string key : {"R_in", "dR_in", "R_up", "dR_up"})
        BOOST_TEST(balls[index++].overlaps(
                       parse_reference_value(row.at("re_" + key), row.at("im_" + key), 35)),
                   key);
    }
  }
}

BOOST_AUTO_TEST_CASE(values_do_not_depend_on_the_other_radii) {
  const std::vector<std::string> radii = {
      "900", "1.4359", "6", "2", "6", "6.00000000000000000000000001", "3000"};
  for (const char* omega : {"0.3", "-0.5-0.02i", "0.4+0.03i"}) {
    const RadialProfile profile = compute_profile({1, 3, -2}, "0.9", omega, radii);
    check_profile(profile, 20);
    for (std::size_t i = 0; i < radii.size(); ++i) {
      const auto expected =
          list_balls(compute_profile({1, 3, -2}, "0.9", omega, {radii[i]}, 45).points.front());
      for (std::size_t k = 0; k < expected.size(); ++k)
        BOOST_TEST(list_balls(profile.points[i])[k].overlaps(expected[k]));
    }
  }
}

// Clusters of radii use Taylor polynomials of R up to 45 digits, and steps beyond.
BOOST_AUTO_TEST_CASE(dense_output_contains_the_stepped_values) {
  std::mt19937_64 generator = make_seeded_generator();
  for (int trial = 0; trial < select_by_effort(3, 12, 300); ++trial) {
    const ModeLabel label = draw_label(generator, trial % 2 == 0 ? 4 : 30, 0);
    const Spin a = Spin::parse(draw_spin(generator));
    const ComplexRational omega{Rational(2 * draw_integer(generator, -100, 100) + 1, 100),
                                Rational(trial % 4 == 0 ? -1 : 0, 3)};
    const Rational start(draw_integer(generator, 201, 1000), 100);
    std::vector<Rational> radii(30);
    for (int i = 0; i < 30; ++i) radii[i] = start + Rational(i * i, 300);
    const long digits = std::array{15, 30, 40}[trial % 3];
    const RadialProfile profile =
        prove_radial_profile({label.s, label.l, label.m}, a, omega, radii, digits);
    const RadialProfile expected = prove_radial_profile(profile.label, a, omega, radii, 65);
    check_profile(profile, digits);
    for (std::size_t i = 0; i < radii.size(); ++i) {
      const auto balls = list_balls(profile.points[i]),
                 expected_balls = list_balls(expected.points[i]);
      for (std::size_t k = 0; k < balls.size(); ++k)
        BOOST_TEST(balls[k].contains(expected_balls[k]));
    }
  }
}

// For s = l = m = 0 and omega = 0, R = log(x / (x + 2)) is a solution at a = 0.
BOOST_AUTO_TEST_CASE(dense_output_bounds_truncation_and_initial_errors) {
  const auto evaluate = [](long x) {
    const Real value = log(Real(x, 200) / (x + 2));
    return scattering::AxisValue{value, 2 / (value * x * (x + 2))};
  };
  const auto expand = [&](double half_width, long x, Precision bits) {
    scattering::AxisValue perturbed = evaluate(8);
    perturbed.log_derivative =
        (perturbed.log_derivative + power_of_two(-20)).inflated(power_of_two(-20));
    std::vector<Complex> balls;
    scattering::append_dense_output(balls, {0, 0, Spin()}, {Complex(0, 200), Complex(0, 200)},
                                    {Real(8, 200), half_width, {evaluate(8), perturbed}},
                                    std::array{Real(x, 200)}, bits);
    return balls;
  };
  for (const Precision bits : {8, 20, 80, 170}) {
    for (const long x : {6, 10}) {
      const std::vector<Complex> balls = expand(2.001, x, bits);
      const auto [value, log_derivative] = evaluate(x);
      for (const int first : {0, 2})
        BOOST_TEST(
            (balls[first].contains(value) && balls[first + 1].contains(value * log_derivative)));
      BOOST_TEST(is_certainly_less(balls[0].radius(), power_of_two(10 - bits)));
    }
  }
  BOOST_TEST(!expand(1.9, 6, 80)[0].is_finite());
  BOOST_TEST(!expand(8, 7, 80)[0].is_finite());
}

BOOST_AUTO_TEST_CASE(both_solutions_have_unit_transmission) {
  const Real distance(Rational::power_of_ten(-30), test_precision),
      far(Rational::power_of_ten(15), test_precision);
  const Real horizon = Real(9, test_precision) / 5, inner = 2 - horizon, d = horizon - inner,
             omega = Real(3, test_precision) / 10;
  const auto compute_tortoise = [&](const Real& r) {
    return r + 2 * (horizon * log((r - horizon) / 2) - inner * log((r - inner) / 2)) / d;
  };
  const Real k = omega - Real(3, test_precision) / 5 / horizon;
  for (int s = -2; s <= 2; ++s) {
    const RadialProfile profile =
        compute_profile({s, 2, 2}, "0.6", "0.3", {"1.800000000000000000000000000001", "1e15"});
    check_profile(profile, 20);
    BOOST_TEST(has_matching_digits(
        profile.points[0].in->value,
        pow(distance * d, -s) * exp(-times_i(k * compute_tortoise(horizon + distance))), 19));
    BOOST_TEST(has_matching_digits(
        profile.points[1].up->value,
        pow(far, -2 * s - 1) * exp(times_i(omega * compute_tortoise(far))), 13));
  }
}

BOOST_AUTO_TEST_CASE(limit_on_the_cut_equals_the_value_beside_it) {
  const HarmonicLabel label{-2, 2, 1};
  for (const auto& [side, offset] :
       {std::pair(CutSide::right, "1e-25"), std::pair(CutSide::left, "-1e-25")}) {
    const RadialProfile limit =
        compute_profile(label, "0.7", "-0.6i", {"2", "30", "1000"}, 20, side);
    check_profile(limit, 20, side);
    const RadialProfile nearby =
        compute_profile(label, "0.7", std::string(offset) + "-0.6i", {"2", "30", "1000"});
    for (std::size_t i = 0; i < 3; ++i)
      BOOST_TEST(
          has_matching_digits(limit.points[i].up->value, nearby.points[i].up.value().value, 19));
    for (const std::string im : {"-0.6i", "+0.6i"}) {
      const Amplitudes on_axis =
          scattering_amplitudes(label, limit.a, ComplexRational::parse("0" + im), 20, side);
      const Amplitudes off_axis =
          scattering_amplitudes(label, limit.a, ComplexRational::parse(offset + im), 20);
      BOOST_TEST(has_matching_digits(on_axis.incident.value(), off_axis.incident.value(), 19));
      BOOST_TEST(has_matching_digits(on_axis.reflected.value(), off_axis.reflected.value(), 19));
    }
  }
  BOOST_TEST(
      !compute_profile(label, "0.7", "-0.6i", {"2"}, 20, CutSide::left)
           .points[0]
           .up->value.overlaps(compute_profile(label, "0.7", "-0.6i", {"2"}, 20, CutSide::right)
                                   .points[0]
                                   .up->value));
}

BOOST_AUTO_TEST_CASE(singular_frequencies_are_rejected_with_their_cause) {
  const auto check_rejection = [](const RadialProfile& profile, const char* fragment, bool has_up) {
    BOOST_TEST(contains_fragment(profile.cause, fragment), profile.cause);
    BOOST_TEST(!profile.points[0].in.has_value());
    BOOST_TEST(profile.points[0].up.has_value() == has_up);
  };
  check_rejection(compute_profile({-2, 2, 2}, "0.9", "0", {"3"}), "branch point", false);
  check_rejection(compute_profile({-2, 2, 2}, "0.9", "-0.5i", {"3"}), "branch cut", false);
  check_rejection(compute_profile({-2, 2, 2}, "0.8", "0.5-0.5625i", {"3"}), "pole", true);
  check_rejection(compute_profile({-2, 2, 2}, "0", "-0.75i", {"3"}, 20, CutSide::left), "pole",
                  true);
  check_rejection(compute_profile({-2, 2, 2}, "1", "0.3", {"3"}), "undefined", true);
  check_rejection(compute_profile({-2, 2, 2}, "0.9", "0.3-1i", {"1e9"}), "outside the range",
                  false);
  check_profile(compute_profile({-2, 2, 2}, "0", "-0.5i", {"3"}, 20, CutSide::left), 20,
                CutSide::left);
  check_profile(compute_profile({0, 1, 0}, "1", "0.3", {"1.01", "5"}), 20);
  CHECK_THROWS_WITH(compute_profile({-2, 2, 2}, "0.6", "0.3", {"3", "1.8"}), BadInput, "horizon");
  CHECK_THROWS_WITH(compute_profile({-2, 2, 2}, "0.6", "0.3", {"0.1"}), BadInput, "horizon");
  CHECK_THROWS_WITH(compute_profile({-2, 2, 2}, "0.6", "0.3", {"2e15"}), BadInput, "1e15");
  CHECK_THROWS_WITH(compute_profile({-2, 2, 2}, "0.6", "0.3", {}), BadInput, "empty");
}

BOOST_AUTO_TEST_CASE(proves_a_damped_wave_near_an_almost_extremal_horizon) {
  check_profile(compute_profile({-2, 2, 2}, "0.99999", "0.3-1.5i", {"1.0046", "30"}, 15), 15);
}

BOOST_AUTO_TEST_CASE(up_solution_is_not_finite_without_a_sheet) {
  const Complex on_cut = ComplexRational::parse("-0.6i").ball(128);
  for (const long x : {3, 5000}) {
    const auto is_finite = [&](const Complex& omega, CutSide side) {
      const scattering::RealAxisSolutions solutions({-2, 0, Spin()}, {omega, Complex(4, 128)}, side,
                                                    {Real(x, 128)}, 60);
      return solutions.evaluate_up().front().value.is_finite();
    };
    BOOST_TEST(is_finite(on_cut, CutSide::right));
    BOOST_TEST(!is_finite(on_cut, CutSide::none));
    BOOST_TEST(!is_finite(on_cut.inflated(power_of_two(-100)), CutSide::right));
  }
}

BOOST_AUTO_TEST_CASE(proves_random_profiles) {
  std::mt19937_64 generator = make_seeded_generator();
  for (int trial = 0; trial < select_by_effort(4, 30, 1500); ++trial) {
    const ModeLabel label = draw_label(generator, trial % 2 == 0 ? 4 : 60, 0);
    const Spin a(trial % 5 == 0 ? Rational(trial % 10 == 0 ? 9999 : -9999, 10000)
                                : Rational::parse(draw_spin(generator)));
    const Rational size(
        std::lround(std::pow(10, static_cast<double>(draw_integer(generator, 3000, 7700)) / 1000)),
        10000000);
    const ComplexRational omega{
        label.branch == Branch::mirror ? -size : size,
        Rational(trial % 3 == 0 ? draw_integer(generator, -2000, 1000) : 0, 1000)};
    std::vector<Rational> radii;
    const Rational horizon(std::lround(outer_horizon(a, 64).approx() * 1e6) + 1, 1000000);
    for (int i = 0; i < 4; ++i) {
      const double distance =
          std::pow(10, static_cast<double>(draw_integer(generator, -3000, 4000)) / 1000);
      radii.push_back(horizon + Rational(std::lround(distance * 1e6), 1000000));
    }
    check_profile(prove_radial_profile({label.s, label.l, label.m}, a, omega, radii, 15), 15);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::scattering_tests
