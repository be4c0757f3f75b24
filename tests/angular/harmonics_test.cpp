#include <boost/test/unit_test.hpp>

#include "kerrball/angular/spherical.hpp"
#include "kerrball/angular/spheroidal.hpp"
#include "kerrball/ball/decimal.hpp"
#include "kerrball/collocation/chebyshev_series.hpp"
#include "kerrball/support/errors.hpp"
#include "tests/harness/assertions.hpp"
#include "tests/harness/fixtures.hpp"

namespace kerrball {
namespace {

constexpr Precision bits = 256;

Real make_fraction(long p, long q) { return {Rational(p, q), bits}; }

/// Whether both balls have the digits and overlap.
bool are_tight_and_overlapping(const Complex& z, const Complex& w, long digits = 40) {
  return has_digits(z, digits) && has_digits(w, digits) && z.overlaps(w);
}

Rational factorial(int n) { return n <= 1 ? Rational(1) : n * factorial(n - 1); }

Rational binomial(int n, int k) {
  return k < 0 || k > n ? Rational(0) : factorial(n) / factorial(k) / factorial(n - k);
}

/// Goldberg's finite sum for sqrt(2 pi) sY_lm(theta, 0).
Real evaluate_goldberg_sum(int s, int l, int m, const Real& x) {
  const Real sine = sqrt((1 - x) / 2);
  const Real cotangent = sqrt((1 + x) / 2) / sine;
  Real sum;
  for (int r = 0; r <= l - s; ++r) {
    const Real term =
        Real(binomial(l - s, r) * binomial(l + s, r + s - m), bits) * pow(cotangent, 2 * r + s - m);
    sum += (l - r - s + m) % 2 == 0 ? term : -term;
  }
  const Rational square = factorial(l + m) * factorial(l - m) * Rational(2 * l + 1, 2) /
                          factorial(l + s) / factorial(l - s);
  return sqrt(Real(square, bits)) * pow(sine, 2 * l) * sum;
}

const std::vector<std::pair<int, int>> sectors = {{-2, 2}, {-2, 0}, {-2, 1},  {-2, -1}, {2, 1},
                                                  {0, 0},  {1, 0},  {-1, -3}, {0, 3},   {-2, 30}};

BOOST_AUTO_TEST_SUITE(angular_harmonics)

BOOST_AUTO_TEST_CASE(spherical_harmonics_are_goldbergs_up_to_l_30) {
  for (const auto& [s, m] : sectors) {
    const int lowest = lowest_l(s, m);
    const SphericalHarmonics y(s, m, 31 - lowest, bits);
    const Real x = make_fraction(-3, 7);
    const std::vector<Real> p = y.evaluate_polynomials(x);
    for (int l = lowest; l <= 30; l += l < 6 ? 1 : 12) {
      BOOST_TEST(are_tight_and_overlapping(sqrt(y.weight(x)) * p.at(l - lowest),
                                           evaluate_goldberg_sum(s, l, m, x)),
                 s << " " << l << " " << m);
    }
  }
}

BOOST_AUTO_TEST_CASE(spherical_harmonics_are_orthonormal_up_to_l_30) {
  for (const auto& [s, m] : sectors) {
    const int count = 31 - lowest_l(s, m);
    const SphericalHarmonics y(s, m, count, bits);
    for (const int k : {0, count / 2, count - 1}) {
      const auto c =
          y.expand_polynomial([&](const Real& x) { return Complex(y.evaluate_polynomials(x)[k]); });
      for (int j = 0; j < count; ++j)
        BOOST_TEST(are_tight_and_overlapping(c[j], Complex(j == k ? 1 : 0, bits)));
    }
  }
}

Complex evaluate_harmonic_polynomial(int s, int m, const SpheroidalHarmonic& harmonic,
                                     const Real& x) {
  const int count = static_cast<int>(harmonic.mixing.size());
  const std::vector<Real> p =
      SphericalHarmonics(s, m, count, 4 * bits).evaluate_polynomials(x.at(4 * bits));
  Complex sum;
  for (int k = 0; k < count; ++k) sum += harmonic.mixing[k] * p[k];
  return sum;
}

/// The residual of the spheroidal equation at x = 1/4, by central differences of S.
Complex compute_equation_residual(int s, int m, const Complex& c,
                                  const SpheroidalHarmonic& harmonic) {
  const Real x = make_fraction(1, 4);
  const Real h = ldexp(Real(1, bits), -50);
  const auto evaluate_harmonic = [&](const Real& y) {
    return sqrt(SphericalHarmonics(s, m, 1, bits).weight(y)) *
           evaluate_harmonic_polynomial(s, m, harmonic, y);
  };
  const Complex left = evaluate_harmonic(x - h);
  const Complex middle = evaluate_harmonic(x);
  const Complex right = evaluate_harmonic(x + h);
  return (1 - sqr(x)) * (left - 2 * middle + right) / sqr(h) - x * (right - left) / h +
         (sqr(c * x) - 2 * s * c * x + s + harmonic.separation - sqr(m + s * x) / (1 - sqr(x))) *
             middle;
}

BOOST_AUTO_TEST_CASE(spheroidal_harmonics_are_orthonormal_and_solve_their_equation) {
  struct Case {
    int s, m, re, im, count;  // c = (re + i im) / 10
  };
  std::vector<Case> cases = {{-2, 1, 6, -8, 3}, {-2, 2, 0, 0, 3}};
  if (testing::get_effort() != testing::Effort::quick) {
    cases.insert(cases.end(), {{-2, 1, 60, -80, 4},
                               {0, 0, 100, 0, 4},
                               {-2, 0, -100, 0, 6},
                               {1, 0, 0, -100, 5},
                               {-2, 2, 7, -1, 29}});
  }
  for (const Case& test_case : cases) {
    BOOST_TEST_INFO_SCOPE(test_case.s << " " << test_case.m << " " << test_case.re << " "
                                      << test_case.im);
    const Complex c(make_fraction(test_case.re, 10), make_fraction(test_case.im, 10));
    const auto harmonics =
        enclose_spheroidal_harmonics(test_case.s, test_case.m, c, test_case.count);
    for (int i = 0; i < test_case.count; ++i) {
      for (int j = 0; j <= i; ++j) {
        Complex product;
        for (std::size_t k = 0; k < harmonics[i].mixing.size(); ++k) {
          product += harmonics[i].mixing[k] * harmonics[j].mixing[k];
        }
        BOOST_TEST(are_tight_and_overlapping(product, Complex(i == j ? 1 : 0, bits), 30));
      }
    }
    for (const auto& harmonic : {harmonics.front(), harmonics.back()}) {
      BOOST_TEST(
          abs(compute_equation_residual(test_case.s, test_case.m, c, harmonic)).upper().approx() <
          1e-12);
    }
  }
}

BOOST_AUTO_TEST_CASE(harmonics_are_not_orthogonal_in_the_hermitian_product) {
  const Complex c(make_fraction(6045, 10000), make_fraction(-584, 10000));  // (2, 2, 0) at a = 0.9
  const auto harmonics = enclose_spheroidal_harmonics(-2, 2, c, 2);
  Complex product;
  for (std::size_t k = 0; k < harmonics[0].mixing.size(); ++k) {
    product += harmonics[0].mixing[k] * conj(harmonics[1].mixing[k]);
  }
  BOOST_TEST(abs(product).approx() > 0.01);
  BOOST_TEST_MESSAGE("l = 2 and 3 overlap by " << abs(product).approx());
}

BOOST_AUTO_TEST_CASE(separation_constants_are_those_of_the_known_modes) {
  for (const testing::KnownMode& mode : testing::read_known_modes()) {
    const ModeLabel& label = mode.label;
    if (label.n > 1 || label.l > testing::select_by_effort(2, 6, 30)) continue;
    const int count = label.l - lowest_l(label.s, label.m) + 1;
    const Complex c = mode.a.ball(bits) * mode.omega.at(bits);
    BOOST_TEST(are_tight_and_overlapping(
        enclose_spheroidal_harmonics(label.s, label.m, c, count).back().separation, mode.separation,
        30));
  }
}

BOOST_AUTO_TEST_CASE(truncated_matrix_encloses_the_harmonic) {
  auto generator = testing::make_seeded_generator();
  for (int trial = 0; trial < testing::select_by_effort(1, 6, 40); ++trial) {
    const auto [s, m] = sectors.at(testing::draw_integer(generator, 0, 8));
    const Complex c(make_fraction(testing::draw_integer(generator, -16, 16), 8),
                    make_fraction(testing::draw_integer(generator, -16, -1), 8));
    const auto accurate = enclose_spheroidal_harmonics(s, m, c, 2).back();
    const auto coarse = enclose_spheroidal_harmonics(s, m, c, 2, 9).back();
    BOOST_TEST(coarse.separation.contains(accurate.separation));
    BOOST_TEST(has_digits(coarse.separation, 3));
    for (std::size_t k = 0; k < coarse.mixing.size(); ++k) {
      BOOST_TEST(coarse.mixing[k].contains(accurate.mixing[k]));
    }
  }
}

BOOST_AUTO_TEST_CASE(harmonics_that_cannot_be_enclosed_are_rejected) {
  const Complex c(10, bits);
  CHECK_THROWS_WITH(enclose_spheroidal_harmonics(0, 0, c, 1, 6), Unproved,
                    "could not separate the spheroidal eigenvalue");
  CHECK_THROWS_WITH(enclose_spheroidal_harmonics(0, 0, c.inflated(make_fraction(1, 10000)), 2),
                    Unproved, "could not separate the spheroidal eigenvalue");
  CHECK_THROWS_WITH(
      enclose_spheroidal_harmonics(-2, 2, Complex(1, bits).inflated(make_fraction(1, 2)), 1),
      Unproved, "could not separate the spheroidal eigenvalue");
}

BOOST_AUTO_TEST_CASE(chebyshev_series_are_exact_for_polynomials_at_every_size) {
  for (const Axis axis : {Axis::sigma, Axis::x}) {
    for (const int n : {2, 3, 4, 11, 60}) {
      const Complex root(make_fraction(1, 3), make_fraction(1, 5));
      std::vector<Complex> values;
      for (const Real& y : compute_lobatto_points(axis, n, bits))
        values.push_back(pow(y - root, n - 1));
      const ChebyshevSeries series(axis, values);
      const Real y = make_fraction(6, 7);
      BOOST_TEST(are_tight_and_overlapping(series(y), pow(y - root, n - 1), 60));
      BOOST_TEST(
          are_tight_and_overlapping(series.derivative()(y), (n - 1) * pow(y - root, n - 2), 60));
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace kerrball
