// Elementary functions on balls that touch or cross the real axis.
#include <functional>
#include <utility>
#include <vector>

#include <boost/test/unit_test.hpp>

#include "kerrball/ball/bounds.hpp"
#include "tests/harness/fixtures.hpp"

namespace kerrball::testing::branch_cut_tests {
namespace {

/// The ball with exactly this midpoint and radius.
Real make_interval(double midpoint, unsigned long radius, long radius_exponent,
                   Precision precision) {
  Real x = Real::from_double(midpoint, precision);
  mag_set_ui_2exp_si(arb_radref(x.raw()), radius, radius_exponent);
  return x;
}

std::vector<Real> list_sample_points(const Real& x) {
  const Real midpoint = x.midpoint().at(400), radius = x.radius().at(400);
  return {midpoint - radius, midpoint, midpoint + radius};
}

/// Whether f(z) intersects a precise value of f at each corner, edge midpoint and the centre of z.
bool encloses_sample_points(const std::function<Complex(const Complex&)>& f, const Complex& z) {
  const Complex enclosure = f(z);
  for (const Real& re : list_sample_points(z.real())) {
    for (const Real& im : list_sample_points(z.imag())) {
      if (!enclosure.overlaps(f({re, im}))) return false;
    }
  }
  return true;
}

Complex raise_to_half_integer(const Complex& z, long numerator) {
  return pow(z, Complex(Real(Rational(numerator, 2), z.precision())));
}

}  // namespace

BOOST_AUTO_TEST_SUITE(branch_cuts)

BOOST_AUTO_TEST_CASE(sqrt_contains_value_on_cut_touched_from_below) {
  const Complex z(Real(-4, 64), make_interval(-1, 1, 0, 64));
  BOOST_TEST(sqrt(z).contains(2 * Complex::i(64)));
  BOOST_TEST(raise_to_half_integer(z, 1).contains(2 * Complex::i(64)));
  BOOST_TEST(raise_to_half_integer(z, 3).contains(-8 * Complex::i(64)));
}

BOOST_AUTO_TEST_CASE(sqrt_stays_on_one_side_away_from_cut) {
  BOOST_TEST(
      is_certainly_negative(sqrt(Complex(Real(-4, 64), make_interval(-1.5, 1, 0, 64))).imag()));
  BOOST_TEST(is_certainly_positive(sqrt(Complex(Real(-4, 64), make_interval(1, 1, 0, 64))).imag()));
  BOOST_TEST((2 * Complex::i(64)).contains(sqrt(Complex(-4, 64))));
  BOOST_TEST(raise_to_half_integer(Complex(3, 200), -7).radius().approx() < 1e-59);
}

// The example of FLINT commit 6d0a5c6624.
BOOST_AUTO_TEST_CASE(inverse_square_root_contains_endpoints_of_wide_ball) {
  const Complex z(Real::from_double(0.25, 23), make_interval(1e-300, 3, -25, 23));
  BOOST_TEST(
      encloses_sample_points([](const Complex& x) { return raise_to_half_integer(x, -1); }, z));
}

BOOST_AUTO_TEST_CASE(functions_enclose_boundary_points_of_random_balls) {
  const std::vector<std::pair<const char*, std::function<Complex(const Complex&)>>> functions = {
      {"sqrt", [](const Complex& z) { return sqrt(z); }},
      {"log", [](const Complex& z) { return log(z); }},
      {"arg", [](const Complex& z) { return Complex(arg(z)); }},
      {"pow 3/2", [](const Complex& z) { return raise_to_half_integer(z, 3); }},
      {"pow -1/2", [](const Complex& z) { return raise_to_half_integer(z, -1); }},
      {"pow 1/4", [](const Complex& z) { return pow(z, Complex(power_of_two(-2))); }}};
  auto generator = make_seeded_generator();
  for (int trial = 0; trial < select_by_effort(200, 2000, 20000); ++trial) {
    const long exponent = -draw_integer(generator, 0, 30);
    const Precision precision = draw_integer(generator, 20, 100);
    const auto draw_interval = [&](long midpoint_exponent) {
      const Real midpoint = ldexp(Real(draw_integer(generator, -3, 3), 64), midpoint_exponent);
      return make_interval(midpoint.approx(), draw_integer(generator, 0, 3), exponent, precision);
    };
    const Complex z{draw_interval(0), draw_interval(exponent)};
    if (z.contains_zero()) continue;
    for (const auto& [name, function] : functions) {
      BOOST_TEST_REQUIRE(encloses_sample_points(function, z), name << ", trial " << trial);
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::branch_cut_tests
