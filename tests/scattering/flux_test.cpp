#include "kerrball/scattering/flux.hpp"

#include <cmath>

#include "kerrball/ball/relative.hpp"
#include "kerrball/kerr/horizons.hpp"
#include "kerrball/study/fluxes.hpp"
#include "kerrball/support/errors.hpp"
#include "tests/harness/assertions.hpp"
#include "tests/scattering/helpers.hpp"

namespace kerrball::testing::scattering_tests {
namespace {

CircularOrbit make_orbit(const std::string& a, const std::string& r) {
  return {Spin::parse(a), Rational::parse(r)};
}

std::vector<Complex> list_flux_balls(const FluxMode& mode, long digits) {
  BOOST_TEST_REQUIRE(mode.cause.empty(), mode.cause);
  std::vector<Complex> balls = {mode.amplitude_infinity.value(), mode.amplitude_horizon.value(),
                                mode.flux_infinity.value(), mode.flux_horizon.value()};
  for (const Complex& z : balls) BOOST_TEST(has_relative_digits(z, digits));
  return balls;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(flux)

BOOST_AUTO_TEST_CASE(matches_every_reference_row_at_34_digits) {
  const auto rows = read_data("fluxes.csv");
  BOOST_TEST(rows.size() == 6U);
  for (const auto& row : rows) {
    for (const long digits : {15, 34}) {
      BOOST_TEST_INFO_SCOPE("l = " << row.at("l") << ", m = " << row.at("m")
                                   << ", r = " << row.at("r"));
      const auto balls =
          list_flux_balls(prove_flux_mode(make_orbit(row.at("a"), row.at("r")),
                                          std::stoi(row.at("l")), std::stoi(row.at("m")), digits),
                          digits);
      BOOST_TEST(balls[0].overlaps(
          parse_reference_value(row.at("re_Z_infinity"), row.at("im_Z_infinity"), 35)));
      BOOST_TEST(balls[1].overlaps(
          parse_reference_value(row.at("re_Z_horizon"), row.at("im_Z_horizon"), 35)));
      BOOST_TEST(balls[2].overlaps(parse_reference_value(row.at("flux_infinity"), "0", 35)));
      BOOST_TEST(balls[3].overlaps(parse_reference_value(row.at("flux_horizon"), "0", 35)));
    }
  }
}

// The reflected mode is proved to more digits, so this also tests the radii.
BOOST_AUTO_TEST_CASE(proves_random_modes_from_the_light_ring_to_r_10000) {
  std::mt19937_64 generator = make_seeded_generator();
  for (int trial = 0; trial < select_by_effort(6, 60, 2000); ++trial) {
    const int l = static_cast<int>(draw_integer(generator, 2, trial % 2 == 0 ? 8 : 60));
    const int m = static_cast<int>(draw_integer(generator, 1, l));
    const Spin a(Rational(
        trial % 5 == 0 ? (trial % 3 == 0 ? -9999 : 9999) : draw_integer(generator, -9999, 9999),
        10000));
    const double light_ring = 2 + 2 * std::cos(2 * std::acos(-a.exact().approx()) / 3);
    const double distance =
        std::pow(10, static_cast<double>(draw_integer(generator, -6000, 4000)) / 1000);
    const CircularOrbit orbit(a, Rational(std::lround((light_ring + distance) * 1e8), 100000000));
    BOOST_TEST_INFO_SCOPE("l = " << l << ", m = " << m << ", a = " << a.to_string()
                                 << ", r = " << format_orbit_radius(orbit.r()));
    const FluxMode mode = prove_flux_mode(orbit, l, m, 15);
    const auto balls = list_flux_balls(mode, 15);
    const auto expected = list_flux_balls(reflect_flux_mode(prove_flux_mode(orbit, l, -m, 40)), 40);
    for (std::size_t i = 0; i < balls.size(); ++i) BOOST_TEST(balls[i].overlaps(expected[i]));
    const Real lead = orbit.enclose_frequency(128) - a.ball(128) / (2 * outer_horizon(a, 128));
    BOOST_TEST(is_certainly_positive(lead * *mode.flux_horizon));
  }
}

BOOST_AUTO_TEST_CASE(isco_solves_the_marginal_stability_condition) {
  for (const char* text : {"0", "0.9", "-0.9", "1e-40", "-1", "0.999999999999"}) {
    const Spin a = Spin::parse(text);
    const Real r = CircularOrbit(a, isco).enclose_radius(200), spin = a.ball(200);
    BOOST_TEST(has_relative_digits(r, 55));
    BOOST_TEST((r * (r - 6) + 8 * spin * sqrt(r) - 3 * sqr(spin)).contains_zero());
  }
  BOOST_TEST(CircularOrbit(Spin(-1), isco).enclose_radius(64).contains(Real(9, 64)));
  BOOST_TEST(
      prove_flux_mode({Spin(), isco}, 2, 2)
          .flux_infinity->overlaps(*prove_flux_mode(make_orbit("0", "6"), 2, 2).flux_infinity));
}

BOOST_AUTO_TEST_CASE(extremal_fluxes_are_limits) {
  const FluxMode extremal = prove_flux_mode(make_orbit("1", "3"), 2, 2, 20);
  const FluxMode nearby = prove_flux_mode(make_orbit("0.999999999999999999999999", "3"), 2, 2, 20);
  BOOST_TEST(
      (contains_fragment(extremal.cause, "Z_horizon is undefined") && !extremal.amplitude_horizon));
  BOOST_TEST(has_matching_digits(extremal.amplitude_infinity.value(),
                                 nearby.amplitude_infinity.value(), 10));
  BOOST_TEST(has_matching_digits(extremal.flux_horizon.value(), nearby.flux_horizon.value(), 10));
}

BOOST_AUTO_TEST_CASE(rejects_orbits_and_modes_that_do_not_exist) {
  for (const auto& [a, r] :
       {std::pair("0", "3"), {"-1", "4"}, {"1", "1"}, {"0.9", "1.55"}, {"0.9", "0.1"}, {"0", "-5"}})
    CHECK_THROWS_WITH(make_orbit(a, r), BadInput, "light ring");
  list_flux_balls(
      prove_flux_mode(make_orbit("0", "3.000000000000000000000000000000000000000001"), 2, 2, 15),
      15);
  list_flux_balls(prove_flux_mode(make_orbit("0.5", "1e12"), 3, 2, 15), 15);
  CHECK_THROWS_WITH(make_orbit("0", "2e12"), BadInput, "1e12");
  CHECK_THROWS_WITH(CircularOrbit(Spin(1), isco), BadInput, "horizon");
  CHECK_THROWS_WITH(prove_flux_mode(make_orbit("0", "6"), 2, 0), BadInput, "does not radiate");
  BOOST_CHECK_THROW(prove_flux_mode(make_orbit("0", "6"), 2, 3), BadInput);
  CHECK_THROWS_WITH(prove_fluxes({{2}, {0}, {Spin()}, {isco}}), BadInput, "no radiating mode");
}

BOOST_AUTO_TEST_CASE(tail_estimate_predicts_the_omitted_modes) {
  const auto compute_fluxes = [](const std::vector<int>& l, const std::vector<int>& m = {}) {
    return prove_fluxes({l, m, {Spin::parse("0.9")}, {Rational(20)}, 15}, {1}).front();
  };
  const OrbitFluxes head = compute_fluxes({2, 3, 4, 5}), rest = compute_fluxes({6, 7, 8});
  BOOST_TEST(head.modes.size() == 28U);
  BOOST_TEST(has_relative_digits(head.infinity.listed.value(), 14));
  BOOST_TEST(
      has_matching_digits(head.infinity.tail.value().approx_flux, rest.infinity.listed.value(), 1));
  BOOST_TEST(
      has_matching_digits(head.horizon.tail.value().approx_flux, rest.horizon.listed.value(), 0));
  BOOST_TEST(!compute_fluxes({2}).infinity.tail.has_value());
  BOOST_TEST(!compute_fluxes({2, 4}).infinity.tail.has_value());
  BOOST_TEST(!compute_fluxes({2, 3}, {1, 2}).infinity.tail.has_value());
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::scattering_tests
