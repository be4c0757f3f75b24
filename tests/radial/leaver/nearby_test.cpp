// Fractions at three nearby points in SIMD lanes, against single points at a higher precision.
#include <boost/test/unit_test.hpp>

#include "kerrball/angular/fraction.hpp"
#include "kerrball/ball/bounds.hpp"
#include "kerrball/radial/leaver/fraction.hpp"
#include "tests/harness/fixtures.hpp"

namespace kerrball::testing::nearby_tests {
namespace {

NearbyPoints make_nearby_points(const Complex& omega, const Complex& separation, long step_bits) {
  const Complex step = power_of_two(-step_bits);
  return {{{omega, separation}, {omega + step, separation}, {omega, separation + step}}};
}

void check_nearby_values(const AnalyticFunction& f, const NearbyPoints& points, Precision bits) {
  const NearbyValues values = f.enclose_nearby(points, bits);
  for (std::size_t i = 0; i < points.size(); ++i) {
    const auto& [omega, separation] = points[i];
    const Complex expected = f.enclose(omega, separation, 200);
    BOOST_TEST((values[i].is_finite() && values[i].contains(expected)));
    const double scale = std::max(approx_log2(expected), 0.0);
    const double single = approx_log2(f.enclose(omega, separation, bits).radius());
    BOOST_TEST(approx_log2(values[i].radius()) <
               std::max(single, scale - static_cast<double>(bits)) + 12);
  }
}

}  // namespace

BOOST_AUTO_TEST_SUITE(nearby_points)

BOOST_AUTO_TEST_CASE(values_are_valid_and_tight) {
  auto generator = make_seeded_generator();
  const auto draw_number = [&](long low, long high) {
    return Real(draw_integer(generator, low, high), 256) / 128;
  };
  for (int trial = 0; trial < select_by_effort(8, 80, 3000); ++trial) {
    const Sector sector{static_cast<int>(draw_integer(generator, -2, 2)),
                        static_cast<int>(draw_integer(generator, -3, 3)),
                        Spin::parse(std::array{"0", "0.5", "-0.8", "0.95"}[trial % 4])};
    const Complex omega(draw_number(30, 200), draw_number(-150, -1));
    const Complex separation(draw_number(0, 3000), draw_number(-100, 100));
    const Precision bits = draw_integer(generator, 30, 135);
    const NearbyPoints points =
        make_nearby_points(omega, separation, draw_integer(generator, 20, 60));
    check_nearby_values(leaver::RadialFraction(sector, omega, separation), points, bits);
    check_nearby_values(AngularFraction(sector, omega, separation), points, bits);
  }
}

BOOST_AUTO_TEST_CASE(a_point_on_the_branch_cut_is_rejected) {
  const Complex omega = Complex::from_double({0.5, -0.25}, 128), separation(4, 128);
  const leaver::RadialFraction f({-2, 2, Spin()}, omega, separation);
  NearbyPoints points = make_nearby_points(omega, separation, 40);
  points[1][0] = Complex::from_double({0, -0.3}, 128);
  const NearbyValues values = f.enclose_nearby(points, 60);
  BOOST_TEST((values[0].is_finite() && !values[1].is_finite() && values[2].is_finite()));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::nearby_tests
