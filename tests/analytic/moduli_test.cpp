#include "kerrball/analytic/moduli.hpp"

#include <cmath>
#include <random>
#include <tuple>
#include <utility>
#include <vector>

#include <boost/test/unit_test.hpp>

#include "kerrball/analytic/bernstein.hpp"
#include "kerrball/analytic/ellipse_boundary.hpp"
#include "tests/harness/fixtures.hpp"

namespace kerrball {
namespace {

Complex to_precise_complex(std::complex<double> z) { return Complex::from_double(z, 256); }
Real to_precise_real(double x) { return Real::from_double(x, 256); }

bool disc_contains(const DoubleDisc& disc, const Complex& z) {
  return disc.is_finite() && is_certainly_at_most(abs(z - to_precise_complex(disc.centre)),
                                                  to_precise_real(disc.radius));
}

/// Whether truth <= bound 2^exponent <= slack truth.
bool is_tight_bound(double bound, long exponent, const Real& reference_value, double max_ratio) {
  const Real scaled = ldexp(to_precise_real(bound), exponent);
  return is_certainly_at_most(reference_value, scaled) &&
         is_certainly_at_most(scaled, reference_value * to_precise_real(max_ratio));
}

}  // namespace

BOOST_AUTO_TEST_SUITE(moduli)

BOOST_AUTO_TEST_CASE(discs_contain_results_for_boundary_points) {
  auto generator = testing::make_seeded_generator();
  std::uniform_real_distribution<double> uniform(-1, 1);
  for (int trial = 0; trial < 2000; ++trial) {
    const auto draw_disc = [&] {
      const auto centre = std::polar(std::exp2(20 * uniform(generator)), 2 * uniform(generator));
      return DoubleDisc(centre, trial % 2 == 0 ? 0 : std::abs(centre) * 0.4);
    };
    const auto draw_boundary_point = [&](const DoubleDisc& z) {
      return to_precise_complex(z.centre) +
             to_precise_complex(std::polar(z.radius * 0.999999, 4 * uniform(generator)));
    };
    const DoubleDisc z = draw_disc(), w = draw_disc();
    const Complex x = draw_boundary_point(z), y = draw_boundary_point(w);
    BOOST_TEST_REQUIRE(disc_contains(z + w, x + y));
    BOOST_TEST_REQUIRE(disc_contains(z * w, x * y));
    BOOST_TEST_REQUIRE(disc_contains(inverse(w), 1 / y));
    BOOST_TEST_REQUIRE(disc_contains(sqrt(z), sqrt(x)));
    BOOST_TEST_REQUIRE(disc_contains(DoubleDisc(x / 3), x / 3));
    BOOST_TEST_REQUIRE(is_certainly_at_most(abs(x), to_precise_real(z.abs_upper())));
    BOOST_TEST_REQUIRE(is_certainly_at_most(to_precise_real(z.abs_lower()), abs(x)));
  }
}

BOOST_AUTO_TEST_CASE(discs_reject_zero_branch_cut_and_overflow) {
  BOOST_TEST(!inverse(DoubleDisc(1, 1)).is_finite());
  BOOST_TEST(!sqrt(DoubleDisc({-1, 0.05}, 0.1)).is_finite());
  BOOST_TEST(!(DoubleDisc(1e200) * 1e200).is_finite());
  BOOST_TEST(!DoubleDisc(make_indeterminate()).is_finite());
  BOOST_TEST(disc_contains(DoubleDisc(1e-200) * 1e-200, sqr(to_precise_complex(1e-200))));
}

BOOST_AUTO_TEST_CASE(boundary_discs_contain_polynomial_values) {
  const ChebyshevPolynomial p({to_precise_complex({1, 2}), to_precise_complex(0.5),
                               to_precise_complex({0, -0.1}), to_precise_complex(0.01)});
  for (const double rho : {1.0, 3.0}) {
    const std::vector<DoubleDisc> discs = EllipseBoundary(rho, 100).enclose_values(p);
    for (int k = 0; k < 400; ++k) {
      const Complex w = to_precise_real(rho) * exp(times_i(Real::pi(256) * k / 200));
      BOOST_TEST_REQUIRE(disc_contains(discs[k / 4], p((w + 1 / w) / 2)));
      BOOST_TEST_REQUIRE(discs[k / 4].radius < 0.1);
    }
  }
}

// E(2) passes within 1/4 of t = 1.
BOOST_AUTO_TEST_CASE(derivative_bound_uses_distance_to_boundary) {
  BOOST_TEST(BernsteinEllipse(2).bound_derivative(Real(3, 64)).approx() == 3 / 0.25,
             boost::test_tools::tolerance(1e-6));
}

// With constant coefficients and positive data, the moduli are the solution itself.
BOOST_AUTO_TEST_CASE(a_step_is_sharp_for_constant_coefficients) {
  for (const double b : {-300.0, -2.0, 0.0, 0.5, 200.0}) {
    for (const double c : {1e-6, 0.3, 50.0}) {
      for (const Moduli start : {Moduli{1, 0}, Moduli{0, 1}, Moduli{2, 3}}) {
        const Real root = sqrt(sqr(to_precise_real(b)) + 4 * to_precise_real(c));
        const Real growth_rate = (to_precise_real(b) + root) / 2, decay_rate = growth_rate - root;
        const Real y = to_precise_real(start.value), z = to_precise_real(start.derivative);
        const Real rising = (z - decay_rate * y) / root * exp(growth_rate),
                   falling = (growth_rate * y - z) / root * exp(decay_rate);
        const Moduli end = propagate_moduli(start, b, c);
        BOOST_TEST(is_tight_bound(end.value, end.exponent, rising + falling, 1.1));
        BOOST_TEST(is_tight_bound(end.derivative, end.exponent,
                                  growth_rate * rising + decay_rate * falling,
                                  b < -100 ? 1e6 : 1.3));
      }
    }
  }
  BOOST_TEST(!std::isfinite(propagate_moduli({1, 1}, 1000, 1).value));
  BOOST_TEST(!std::isfinite(propagate_moduli({1, 1}, NAN, 1).value));
}

// At a negative z all terms of these series are positive.
BOOST_AUTO_TEST_CASE(a_series_is_sharp_where_nothing_cancels) {
  for (const auto& [offset, middle, low, poles] : {std::tuple{0.5, 0.3, 0.0, PoleRange{}},
                                                   {0.01, 0.2, -0.1, {}},
                                                   {2.0, 40.0, 0.0, {}},
                                                   {0.1, 0.1, -30.0, {}},
                                                   {3.0, 1.0, -5.0, {1, 60}},
                                                   {0.1, 900.0, 0.0, {}}}) {
    const Real r = to_precise_real(0.6);
    Real previous, term(1, 256), sum(1, 256), derivative;
    for (long n = 0; n < 3000; ++n) {
      const Real next = ((n * n + to_precise_real(middle) * (n + 1)) * term -
                         to_precise_real(low) * (n + 1) * r * previous) *
                        r / ((n + 1) * (n + to_precise_real(offset)));
      previous = std::exchange(term, next);
      sum += term;
      derivative += (n + 1) * term / r;
    }
    Real factor(1, 256);
    for (long n = poles.first; n <= poles.last; ++n) factor *= n + to_precise_real(offset);
    const Moduli bound = bound_series({offset, middle, middle, low, low}, 0.6, poles);
    // The tail is taken to fall by 0.8 a term, where it falls by 0.6.
    BOOST_TEST(is_tight_bound(bound.value, bound.exponent, sum * factor, 1.3));
    BOOST_TEST(is_tight_bound(bound.derivative, bound.exponent, derivative * factor, 2));
    const double shift = poles.last < 0 ? 0.1 : -0.1;
    const Moduli wide = bound_series({{offset + shift, 0.1}, middle, middle, low, low}, 0.6, poles);
    BOOST_TEST(is_tight_bound(wide.value, wide.exponent, sum * factor, 10));
  }
}

BOOST_AUTO_TEST_CASE(tail_criterion_depends_on_every_coefficient) {
  const FrobeniusSeries base_series{1, 0, 0, 0, 0};
  BOOST_TEST(is_in_tail(base_series, 0.5, 10));
  for (const auto part :
       {&FrobeniusSeries::offset, &FrobeniusSeries::middle0, &FrobeniusSeries::middle1,
        &FrobeniusSeries::low0, &FrobeniusSeries::low1}) {
    FrobeniusSeries series = base_series;
    series.*part = 100;
    BOOST_TEST(!is_in_tail(series, 0.5, 10));
  }
}

// 1 / (1 + z) on |z| <= 1/2. Its tail starts after n = 7, with C = (4/5) 2^-6.
BOOST_AUTO_TEST_CASE(the_tail_has_the_constants_of_the_proof) {
  const Moduli bound = bound_series({1, 1, 2, 0, 0}, 0.5);
  const auto relative_tolerance = boost::test_tools::tolerance(1e-9);
  BOOST_TEST(bound.value == 2 - 1.0 / 128 + 4 * 0.0125, relative_tolerance);
  BOOST_TEST(bound.derivative == (2 - 9.0 / 128 + 4 * 0.0125 * (7 + 5)) / 0.5, relative_tolerance);
}

BOOST_AUTO_TEST_CASE(rejects_pole_outside_pole_range) {
  const FrobeniusSeries series{DoubleDisc(-20, 0.2), 1, 1, 1, 1};
  BOOST_TEST(!std::isfinite(bound_series(series, 0.1).value));
  BOOST_TEST(!std::isfinite(bound_series(series, 0.1, {18, 19}).value));
  BOOST_TEST(std::isfinite(bound_series(series, 0.1, {20, 20}).value));
}

BOOST_AUTO_TEST_CASE(a_bilinear_form_has_all_its_terms) {
  BOOST_TEST(bound_bilinear_form({2, 3, 1}, {5, 7, 2}, 11, 13).approx() == 8 * (110 + 13 * 29),
             boost::test_tools::tolerance(1e-9));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball
