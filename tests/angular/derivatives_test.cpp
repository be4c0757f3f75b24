#include <boost/test/unit_test.hpp>

#include "kerrball/angular/function.hpp"
#include "kerrball/ball/bounds.hpp"
#include "kerrball/ball/decimal.hpp"
#include "kerrball/ball/quadrature.hpp"
#include "tests/harness/assertions.hpp"

namespace kerrball::testing {

BOOST_AUTO_TEST_SUITE(harmonic_derivatives)

BOOST_AUTO_TEST_CASE(derivatives_satisfy_the_equation_and_match_a_difference_quotient) {
  std::mt19937_64 generator = make_seeded_generator();
  constexpr Precision precision = 300;
  const Rational step = Rational::power_of_ten(-20);
  for (int trial = 0; trial < select_by_effort(4, 20, 300); ++trial) {
    const int s = static_cast<int>(draw_integer(generator, -2, 2)),
              l = static_cast<int>(draw_integer(generator, 2, 12));
    const int m = static_cast<int>(draw_integer(generator, -l, l));
    const ComplexRational exact_c{Rational(draw_integer(generator, -300, 300), 100),
                                  Rational(trial % 2, 2)};
    const Rational point(draw_integer(generator, -99, 99), 100);
    const Harmonic harmonic = prove_harmonic(
        {s, l, m}, exact_c,
        {.digits = 55, .x = {point, point - step, point + step}, .with_derivatives = true});
    const Complex c = exact_c.ball(precision), &first = harmonic.first_derivatives[0],
                  &second = harmonic.second_derivatives[0];
    const Real x(point, precision), sine = sqrt(1 - sqr(x));
    BOOST_TEST((has_digits(first, 55) && has_digits(second, 55)));
    const Complex potential =
        sqr(c * x) - 2 * s * c * x - sqr((m + s * x) / sine) + s + harmonic.separation;
    BOOST_TEST((second + x / sine * first + potential * harmonic.values[0]).contains_zero());
    const Complex quotient =
        sine * (harmonic.values[1] - harmonic.values[2]) / Real(2 * step, precision);
    BOOST_TEST(is_certainly_less(abs(first - quotient), power_of_two(-100)));
  }
}

// At a pole, S is a constant times theta^|m + s|.
BOOST_AUTO_TEST_CASE(derivatives_at_the_pole_are_limits) {
  for (int m = -1; m <= 3; ++m) {
    const Harmonic harmonic =
        prove_harmonic({-2, 3, m}, {Rational(1, 2)},
                       {.x = {1, 1 - Rational::power_of_ten(-50)}, .with_derivatives = true});
    BOOST_TEST(harmonic.first_derivatives[0].contains_zero() == (std::abs(m - 2) != 1));
    for (const auto& derivatives : {harmonic.first_derivatives, harmonic.second_derivatives})
      BOOST_TEST(is_certainly_less(abs(derivatives[0] - derivatives[1]), power_of_two(-70)));
  }
}

BOOST_AUTO_TEST_CASE(truncated_series_encloses_the_derivatives) {
  const HarmonicLabel label{-2, 3, 1};
  const ComplexRational c{2, -1};
  const std::vector<Rational> x = {-1, Rational(3, 10), 1};
  const Harmonic expected = prove_harmonic(label, c, {.x = x, .with_derivatives = true});
  for (const Precision bits : {10, 30, 60}) {
    const auto jets = SpheroidalFunction::enclose(label, c.ball(200), expected.separation, 3, bits)
                          .value()
                          .evaluate_jets_at(x);
    for (std::size_t i = 0; i < x.size(); ++i) {
      BOOST_TEST((jets[i][0].contains(expected.values[i]) &&
                  jets[i][1].contains(expected.first_derivatives[i]) &&
                  jets[i][2].contains(expected.second_derivatives[i])));
    }
  }
}

BOOST_AUTO_TEST_CASE(square_norm_makes_the_integral_of_the_square_one) {
  const std::vector<QuadratureNode> nodes = compute_gauss_legendre(30, 200);
  HarmonicOptions options{.digits = 25, .norm = HarmonicNorm::square};
  for (const QuadratureNode& node : nodes) options.x.push_back(node.x.exact_midpoint());
  const Harmonic harmonic = prove_harmonic({-2, 2, 1}, {1, -1}, options);
  Complex integral;
  for (std::size_t i = 0; i < nodes.size(); ++i)
    integral += nodes[i].weight * sqr(harmonic.values[i]);
  BOOST_TEST(is_certainly_less(abs(integral - 1), power_of_two(-70)));
  BOOST_TEST(is_certainly_positive(harmonic.mixing.coefficient(2).real()));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing
