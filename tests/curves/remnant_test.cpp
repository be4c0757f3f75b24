#include "kerrball/curves/remnant.hpp"

#include <vector>

#include <boost/test/unit_test.hpp>

#include "kerrball/ball/relative.hpp"
#include "kerrball/curves/approx_remnant.hpp"
#include "kerrball/kerr/units.hpp"
#include "kerrball/modes/find.hpp"
#include "kerrball/support/errors.hpp"
#include "tests/harness/assertions.hpp"
#include "tests/harness/fixtures.hpp"

namespace kerrball::testing::remnant_tests {
namespace {

/// Intervals, of a relative width below 1e-55, around the values of `mode --mass`.
RingdownMeasurement measure_mode(const ModeLabel& label, const Rational& a,
                                 const PhysicalScale& scale) {
  const Complex omega = find_modes({label}, {Spin(a)}, {60}).at(0).enclosure.value().omega();
  return {RationalInterval::from_ball(scale.frequency_hz(omega)),
          RationalInterval::from_ball(scale.damping_time_s(omega)),
          RationalInterval::from_centre(scale.redshift())};
}

/// omega = c_0 + c_1 T_1 + ... - i / 10 on 0 <= a <= 1/2, so that t = 4a - 1.
Curve make_polynomial_curve(const std::vector<Rational>& coefficients, const Rational& radius) {
  CurveSeries series{{}, radius};
  for (const Rational& c : coefficients) series.coefficients.push_back({c, 0});
  series.coefficients[0][1] = Rational(-1, 10);
  return {{}, LabelStatus::checked, {{0, Rational(1, 2), series, series}}};
}

/// The measurement that has Re omega = `re` on such a curve, to 50 digits.
RingdownMeasurement measure_real_part(const Rational& re) {
  const Rational frequency = (Real(re * 5, 170) / Real::pi(170)).exact_midpoint();
  return {{frequency, frequency}, {1, 1}};
}

const Rational small_radius = Rational::power_of_ten(-20);

}  // namespace

BOOST_AUTO_TEST_SUITE(remnants)

BOOST_AUTO_TEST_CASE(inverts_seeded_modes) {
  auto generator = make_seeded_generator();
  for (int trial = 0; trial < select_by_effort(1, 4, 40); ++trial) {
    const int l = static_cast<int>(draw_integer(generator, 2, 3));
    const ModeLabel label{-2, l, static_cast<int>(draw_integer(generator, -l, l)),
                          static_cast<int>(draw_integer(generator, 0, 1)),
                          trial % 2 == 0 ? Branch::regular : Branch::mirror};
    const Rational a(draw_integer(generator, 10, 890), 1000);
    const PhysicalScale scale(Rational(draw_integer(generator, 10, 100000), 10),
                              Rational(draw_integer(generator, 0, 200), 100));
    BOOST_TEST_CONTEXT(describe(label) << ", a = " << a.to_string()) {
      const RemnantSearch search =
          prove_remnants({label, measure_mode(label, a, scale), {0, Rational(9, 10)}, 20});
      BOOST_TEST(search.curve.cause() == "");
      int match_count = 0;
      for (const Remnant& remnant : search.remnants) {
        BOOST_TEST((remnant.has_solution && remnant.cause.empty()), remnant.cause);
        BOOST_TEST(has_relative_digits(remnant.mass.to_ball(), 20));
        BOOST_TEST(has_relative_digits(remnant.spin.to_ball(), 20));
        if (remnant.spin.contains(a) && remnant.mass.contains(scale.mass())) ++match_count;
      }
      BOOST_TEST(match_count == 1);
    }
  }
}

BOOST_AUTO_TEST_CASE(finds_both_spins_of_an_axisymmetric_mode) {
  const ModeLabel label{-2, 2, 0, 0};
  const Rational a(3, 10);
  const RemnantSearch search = prove_remnants(
      {label, measure_mode(label, a, PhysicalScale(62)), {Rational(-1, 2), Rational(1, 2)}, 10});
  BOOST_TEST_REQUIRE(search.remnants.size() == 2);
  BOOST_TEST(search.remnants[0].spin.contains(-a));
  BOOST_TEST(search.remnants[1].spin.contains(a));
  for (const Remnant& remnant : search.remnants)
    BOOST_TEST((remnant.has_solution && remnant.mass.contains(62)));
}

BOOST_AUTO_TEST_CASE(separates_close_solutions_and_does_not_claim_a_tangency) {
  // Re omega = 1/2 + t^2 / 5.
  const Curve curve = make_polynomial_curve({Rational(3, 5), 0, Rational(1, 10)}, small_radius);
  const Rational t = Rational::power_of_ten(-8), minimum(1, 2);
  const auto pair = enclose_remnants(curve, measure_real_part(minimum + t * t / 5));
  BOOST_TEST_REQUIRE(pair.size() == 2);
  BOOST_TEST((pair[0].has_solution && pair[0].spin.contains((1 - t) / 4)));
  BOOST_TEST((pair[1].has_solution && pair[1].spin.contains((1 + t) / 4)));
  BOOST_TEST(enclose_remnants(curve, measure_real_part(minimum - t * t)).empty());
  // Within the radius, the mode may or may not attain the value.
  for (const int sign : {-1, 1}) {
    const auto boxes = enclose_remnants(curve, measure_real_part(minimum + sign * small_radius));
    BOOST_TEST_REQUIRE(boxes.size() == 1);
    BOOST_TEST(!boxes[0].has_solution);
  }
}

BOOST_AUTO_TEST_CASE(box_covers_the_radius_of_the_curve_tightly) {
  // Re omega = 1/2 + t / 10, and 2 pi f tau = 5: an error r in each part moves t by up to 60 r.
  const Rational radius = Rational::power_of_ten(-6), shift = 15 * radius, a(1, 4);
  const Curve curve = make_polynomial_curve({Rational(1, 2), Rational(1, 10)}, radius);
  const auto boxes = enclose_remnants(curve, measure_real_part(Rational(1, 2)));
  BOOST_TEST_REQUIRE(boxes.size() == 1);
  BOOST_TEST(boxes[0].has_solution);
  BOOST_TEST((boxes[0].spin.low <= a - shift && a + shift <= boxes[0].spin.high));
  BOOST_TEST((boxes[0].spin.width() <= 3 * shift));
  const auto at_endpoint = enclose_remnants(curve, measure_real_part(Rational(3, 5)));
  BOOST_TEST_REQUIRE(at_endpoint.size() == 1);
  BOOST_TEST(!at_endpoint[0].has_solution);
}

BOOST_AUTO_TEST_CASE(error_bars_enclose_the_mapped_samples_tightly) {
  const RingdownMeasurement measurement{{241, 257},
                                        {Rational(38, 10000), Rational(44, 10000)},
                                        {Rational(5, 100), Rational(12, 100)}};
  const RemnantSearch search = prove_remnants({{}, measurement, {0, Rational(9, 10)}});
  BOOST_TEST_REQUIRE(search.remnants.size() == 1);
  const Remnant& box = search.remnants[0];
  BOOST_TEST((box.has_solution && box.cause.empty()));

  // The extreme masses and spins occur at these corners.
  const std::vector<double> f{241, 257, 257, 241}, tau{0.0038, 0.0044, 0.0038, 0.0044};
  const std::vector<double> z{0.05, 0.05, 0.12, 0.05};
  std::vector<double> masses(4), spins(4);
  const ApproxRemnantMap map({search.curve});
  map.map_samples({f, tau, z}, masses, spins);
  const auto check_margin = [](double margin, const RationalInterval& interval) {
    BOOST_TEST(margin >= -1e-5 * interval.high.approx());
    BOOST_TEST(margin <= 0.01 * interval.width().approx());
  };
  check_margin(spins[0] - box.spin.low.approx(), box.spin);
  check_margin(box.spin.high.approx() - spins[1], box.spin);
  check_margin(masses[2] - box.mass.low.approx(), box.mass);
  check_margin(box.mass.high.approx() - masses[3], box.mass);
  CHECK_THROWS_WITH(map.map_samples({f, tau, {}}, masses, spins), BadInput, "expected 4 values");
}

BOOST_AUTO_TEST_CASE(rejects_invalid_measurements) {
  const auto prove = [](const RingdownMeasurement& measurement) {
    return prove_remnants({{}, measurement});
  };
  CHECK_THROWS_WITH(prove({{-1, 1}, {1, 1}}), BadInput, "frequency = '-1' to '1'");
  CHECK_THROWS_WITH(prove({{2, 1}, {1, 1}}), BadInput, "frequency = '2' to '1'");
  CHECK_THROWS_WITH(prove({{-1, -1}, {1, 1}}), BadInput, "the branch mirror");
  CHECK_THROWS_WITH(prove({{1, 1}, {0, 1}}), BadInput, "damping_time");
  CHECK_THROWS_WITH(prove({{1, 1}, {1, 1}, {-1, 0}}), BadInput, "redshift");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::remnant_tests
