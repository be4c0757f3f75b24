#include "kerrball/curves/curve.hpp"

#include <algorithm>
#include <cfenv>
#include <cmath>
#include <random>
#include <utility>
#include <vector>

#include <boost/test/unit_test.hpp>

#include "kerrball/ball/bounds.hpp"
#include "kerrball/curves/decimal_series.hpp"
#include "kerrball/support/errors.hpp"
#include "tests/harness/assertions.hpp"
#include "tests/harness/fixtures.hpp"

namespace kerrball {
namespace {

Rational to_exact_rational(double x) { return Real::from_double(x, 64).exact_midpoint(); }

/// Its radius is far below any rounding.
CurveSeries draw_series(std::mt19937_64& generator, long terms) {
  CurveSeries series{{}, Rational::power_of_ten(-40)};
  Rational size(1, 1000);
  for (long k = 0; k < terms; ++k, size = size / 3) {
    series.coefficients.push_back({size * testing::draw_integer(generator, -3000, 3000),
                                   size * testing::draw_integer(generator, -3000, 3000)});
  }
  return series;
}

Curve make_curve(const std::vector<CurvePiece>& pieces) {
  return {{}, LabelStatus::checked, pieces};
}

bool is_bounded(const RoundedValue& rounded, const Complex& reference_value) {
  const Complex difference = reference_value - Complex::from_double(rounded.value, 300);
  return is_certainly_at_most(max(abs(difference.real()), abs(difference.imag())),
                              Real::from_double(rounded.bound, 64));
}

}  // namespace

BOOST_AUTO_TEST_SUITE(curve_values)

BOOST_AUTO_TEST_CASE(bound_covers_rounding_and_is_tight) {
  auto generator = testing::make_seeded_generator();
  for (int trial = 0; trial < 30; ++trial) {
    const Rational from(testing::draw_integer(generator, -900, 800), 1000);
    const Rational to = from + Rational::power_of_ten(-1 - trial % 5);
    const CurveSeries series = draw_series(generator, 1 + 2 * trial);
    const Curve curve = make_curve({{from, to, series, series}});
    std::uniform_real_distribution<double> uniform(from.approx(), to.approx());
    for (int k = 0; k < 30; ++k) {
      const double a = uniform(generator);
      BOOST_TEST_REQUIRE(is_bounded(curve.omega(a), curve.at(Spin(to_exact_rational(a))).omega));
    }
    // The nearest double represents an endpoint even if it lies outside the interval.
    const double end = Real(to, 200).approx();
    BOOST_TEST(
        is_bounded(curve.omega(end), curve.at(Spin(std::min(to, to_exact_rational(end)))).omega));
    if (trial % 5 == 0) BOOST_TEST(curve.omega(end).bound < 2e-14);
    CHECK_THROWS_WITH(curve.omega(std::nextafter(end, 1.0)), BadInput, "outside the curve");
  }
}

BOOST_AUTO_TEST_CASE(cached_evaluation_contains_exact_sum_and_is_tight) {
  auto generator = testing::make_seeded_generator();
  for (const long terms : {1, 2, 3, 40, 300}) {
    const CurveSeries omega = draw_series(generator, terms), separation = draw_series(generator, 7);
    const Curve curve = make_curve({{0, Rational(1, 2), omega, separation}});
    for (const Rational& t : {Rational(-1), Rational(1, 3), Rational(999, 1000), Rational(1)}) {
      const CurveBalls balls = curve.at(Spin((t + 1) / 4));
      for (const auto& [series, ball] :
           {std::pair{omega, balls.omega}, {separation, balls.separation}}) {
        Rational sum, chebyshev = 1, previous = t;
        for (const auto& coefficient : series.coefficients) {
          sum = sum + coefficient[0] * chebyshev;
          previous = std::exchange(chebyshev, 2 * t * chebyshev - previous);
        }
        for (const int sign : {-1, 1})
          BOOST_TEST(ball.real().contains(Real(sum + sign * series.radius, 1000)));
        BOOST_TEST(ball.real().radius().approx() < 1.001e-40);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(evaluation_ignores_and_restores_caller_rounding_mode) {
  auto generator = testing::make_seeded_generator();
  const CurveSeries series = draw_series(generator, 20);
  const Curve curve = make_curve({{0, Rational(1, 2), series, series}});
  for (const double a : {0.01, 0.1, 0.2, 0.3, 0.4, 0.49}) {
    std::fesetround(FE_DOWNWARD);
    const RoundedValue downward = curve.omega(a);
    const int rounding_mode = std::fegetround();
    std::fesetround(FE_TONEAREST);
    BOOST_TEST(rounding_mode == FE_DOWNWARD);
    BOOST_TEST(downward.value == curve.omega(a).value);
  }
}

BOOST_AUTO_TEST_CASE(bound_includes_each_error_term) {
  const auto bound = [](const Rational& constant, const Rational& linear_coefficient) {
    const CurveSeries series{{{constant, 0}, {linear_coefficient, 0}}, Rational::power_of_ten(-40)};
    return make_curve({{Rational(-1, 2), Rational(1, 2), series, series}}).omega(0.5).bound;
  };
  constexpr double unit = 0x1p-53;
  const Rational tenth(1, 10);
  BOOST_TEST(bound(0, Rational::power_of_ten(-20)) >= 1e-20);
  BOOST_TEST(bound(0, 1) >= 5.5 * unit);
  BOOST_TEST(bound(tenth, 0) >= 0.3 * unit + (to_exact_rational(0.1) - tenth).approx());
}

BOOST_AUTO_TEST_CASE(selects_piece_containing_double) {
  const auto make_constant = [](int value) {
    return CurveSeries{{{value, 0}}, Rational(value, 1000)};
  };
  const Rational tenth(1, 10), third(3, 10);
  const Curve curve = make_curve({{0, tenth, make_constant(1), make_constant(5)},
                                  {tenth, third, make_constant(2), make_constant(6)},
                                  {third, Rational(1, 2), make_constant(3), make_constant(7)}});
  // The double 0.1 is above a tenth, and 0.3 below three.
  const std::vector spins = {0.0, std::nextafter(0.1, 0.0), 0.1,
                             0.3, std::nextafter(0.3, 1.0), 0.5};
  std::vector<std::complex<double>> values(6);
  std::vector<double> bounds(6);
  BOOST_TEST(curve.omega(spins, values, bounds) >= 0.003);
  BOOST_TEST((values == std::vector<std::complex<double>>{1, 1, 2, 2, 3, 3}));
  BOOST_TEST((bounds[0] >= 0.001 && bounds[0] < 0.0011));
  curve.separation(spins, values);
  BOOST_TEST(values[2].real() == 6);
  BOOST_TEST(
      curve.at(Spin(Rational(2, 10))).omega.contains(Complex(Real(Rational(2001, 1000), 64))));
  CHECK_THROWS_WITH(curve.omega(NAN), BadInput, "a = nan");
  CHECK_THROWS_WITH(curve.omega(std::vector{0.1}, values), BadInput,
                    "expected 1, the size of spins");
  CHECK_THROWS_WITH(curve.at(Spin(Rational(6, 10))), BadInput, "a = 0.6 is outside");
}

BOOST_AUTO_TEST_CASE(rejects_invalid_pieces) {
  const CurveSeries one{{{1, 0}}, 1};
  const Rational half(1, 2);
  CHECK_THROWS_WITH(make_curve({{-half, 0, one, one}, {half / 2, half, one, one}}), BadInput,
                    "piece 2 does not start");
  CHECK_THROWS_WITH(make_curve({{half, 0, one, one}}), BadInput, "from '0.5' and to '0'");
  CHECK_THROWS_WITH(make_curve({{0, 1, one, one}}), BadInput, "and to '1'");
  CHECK_THROWS_WITH(make_curve({{0, half, one, {{}, 1}}}), BadInput, "0 coefficients");
  CHECK_THROWS_WITH(make_curve({{0, half, {{{1, 0}}, 0}, one}}), BadInput, "radius '0'");
}

// At t = 1 all rounding and truncation errors add up.
BOOST_AUTO_TEST_CASE(decimal_rounding_bounds_all_errors) {
  for (const auto& [tail, radius] : {std::pair{0, 0}, {300, 0}, {0, 3000}}) {
    const auto make_small_real = [](long units) {
      return Real(Rational::power_of_ten(-14) * units, 200);
    };
    std::vector<Complex> c(25, Real(Rational(1, 100), 200) + make_small_real(49));
    c.resize(29, make_small_real(tail));
    const ChebyshevPolynomial polynomial(c);
    const CurveSeries series =
        curves::round_to_decimal_series(polynomial, make_small_real(radius), 10).value();
    BOOST_TEST(series.coefficients.size() == 25U);
    BOOST_TEST((series.radius <= Rational::power_of_ten(-10)));
    BOOST_TEST(curves::enclose_series(series, 1).contains(polynomial(Complex(1, 200)) +
                                                          make_small_real(radius)));
  }
}

BOOST_AUTO_TEST_CASE(decimal_rounding_reaches_digits_or_fails) {
  const auto round_series = [](const ChebyshevPolynomial& polynomial, long units) {
    return curves::round_to_decimal_series(polynomial,
                                           Real(Rational::power_of_ten(-12) * units, 200), 10);
  };
  for (const long terms : {1, 30, 300, 3000}) {
    const Real coefficient(Rational::parse("0.0000100004949494949"), 200);
    const ChebyshevPolynomial small(std::vector<Complex>(terms, {coefficient, coefficient}));
    BOOST_TEST((round_series(small, 49).value().radius <= Rational::power_of_ten(-10)));
    BOOST_TEST(!round_series(small, 101).has_value());
  }
  // The digits are relative to the minimum modulus on the piece.
  BOOST_TEST(round_series(ChebyshevPolynomial({Complex(20, 64), Complex(5, 64)}), 500).has_value());
  BOOST_TEST(
      !round_series(ChebyshevPolynomial({Complex(20, 64), Complex(19, 64)}), 500).has_value());
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball
