#include "kerrball/angular/harmonic.hpp"

#include <boost/test/unit_test.hpp>

#include "kerrball/angular/function.hpp"
#include "kerrball/ball/decimal.hpp"
#include "kerrball/support/errors.hpp"
#include "tests/angular/random_harmonic.hpp"
#include "tests/harness/assertions.hpp"

namespace kerrball::testing {
namespace {

Real sum_squared_moduli(const std::vector<Complex>& coefficients, std::size_t from = 0) {
  Real sum;
  for (std::size_t k = from; k < coefficients.size(); ++k) sum += sqr(abs(coefficients[k]));
  return sum;
}

BOOST_AUTO_TEST_SUITE(proved_harmonics)

BOOST_AUTO_TEST_CASE(harmonics_are_normalised_and_solve_their_equation) {
  auto generator = make_seeded_generator();
  const Rational step = Rational::power_of_ten(-15);
  for (int trial = 0; trial < select_by_effort(2, 16, 200); ++trial) {
    const auto [s, l, m] = draw_harmonic_label(generator, 30);
    ComplexRational exact_c = draw_spheroidicity(generator, trial % 2 == 0 ? 30 : 4);
    if (trial % 2 == 0) exact_c.im = 0;
    BOOST_TEST_INFO_SCOPE(s << " " << l << " " << m << " " << exact_c.to_string());
    const Rational point(draw_integer(generator, -90, 90), 100);
    const Harmonic harmonic =
        prove_harmonic({s, l, m}, exact_c, {60, l + 110, {point - step, point, point + step}});
    BOOST_TEST(abs(sum_squared_moduli(harmonic.mixing.coefficients()) - 1).approx() < 1e-58);
    BOOST_TEST(is_certainly_positive(harmonic.mixing.coefficient(l).real()));
    BOOST_TEST(acb_is_real(harmonic.mixing.coefficient(l).raw()));

    const Complex c = exact_c.ball(300);
    const Real x(point, 300);
    const Real h(step, 300);
    const std::vector<Complex>& y = harmonic.values;
    const Complex potential =
        sqr(c * x) - 2 * s * c * x + s + harmonic.separation - sqr(m + s * x) / (1 - sqr(x));
    const Complex residual =
        (1 - sqr(x)) * (y[0] - 2 * y[1] + y[2]) / sqr(h) - x * (y[2] - y[0]) / h + potential * y[1];
    BOOST_TEST(abs(residual).upper().approx() < 1e-22);
  }
}

// Y_l(1)^2 = l + 1/2 if m = -s, and Y_l(-1)^2 if m = s. Otherwise it is 0.
BOOST_AUTO_TEST_CASE(evaluates_at_the_endpoints) {
  const Harmonic sphere = prove_harmonic({-2, 3, 2}, {0}, {30, {}, {-1, 1}});
  BOOST_TEST(acb_is_zero(sphere.values[0].raw()));
  BOOST_TEST(sphere.values[1].overlaps(sqrt(Real(Rational(7, 2), 200))));
  BOOST_TEST(acb_is_zero(Complex(sphere.mixing.tail()).raw()));

  const Harmonic harmonic = prove_harmonic({-2, 3, 2}, {3, -1}, {30, 70, {1}});
  Complex sum;
  for (int l = 2; l <= 70; ++l) {
    sum += harmonic.mixing.coefficient(l) * sqrt(Real(Rational(2 * l + 1, 2), 200));
  }
  BOOST_TEST(abs(sum - harmonic.values[0]).upper().approx() < 1e-30);
}

BOOST_AUTO_TEST_CASE(satisfies_the_symmetries) {
  auto generator = make_seeded_generator();
  for (int trial = 0; trial < select_by_effort(1, 10, 100); ++trial) {
    const auto [s, l, m] = draw_harmonic_label(generator, 8);
    const ComplexRational c = draw_spheroidicity(generator, 3);
    const Harmonic harmonic = prove_harmonic({s, l, m}, c);
    const Harmonic mirror = prove_harmonic({s, l, -m}, {-c.re, c.im});
    const Harmonic opposite = prove_harmonic({-s, l, m}, c);
    BOOST_TEST(mirror.separation.overlaps(conj(harmonic.separation)));
    BOOST_TEST(opposite.separation.overlaps(harmonic.separation + 2 * s));
    for (int k = lowest_l(s, m); k <= l + 8; ++k) {
      const Complex signed_c = harmonic.mixing.coefficient(k) * ((l + k) % 2 == 0 ? 1 : -1);
      BOOST_TEST(mirror.mixing.coefficient(k).overlaps(conj(signed_c)));
      BOOST_TEST(opposite.mixing.coefficient(k).overlaps(signed_c));
    }
  }
}

BOOST_AUTO_TEST_CASE(truncated_matrix_encloses_coefficients_tail_and_values) {
  auto generator = make_seeded_generator();
  for (int trial = 0; trial < select_by_effort(2, 20, 200); ++trial) {
    const HarmonicLabel label = draw_harmonic_label(generator, 6);
    const ComplexRational c = draw_spheroidicity(generator, 2);
    const std::vector<Rational> x = {-1, Rational(draw_integer(generator, -99, 99), 100), 1};
    const Harmonic accurate = prove_harmonic(label, c, {40, label.l + 60, x});
    const auto coarse =
        SpheroidalFunction::enclose(label, c.ball(64), accurate.separation, label.l + 1, 12)
            .value();
    const Mixing mixing = coarse.compute_mixing(label.l + 1);
    for (int l = mixing.lowest_l(); l <= mixing.l_max(); ++l) {
      BOOST_TEST(mixing.coefficient(l).overlaps(accurate.mixing.coefficient(l)));
    }
    for (int i = 0; i < 3; ++i) BOOST_TEST(coarse.evaluate_at(x)[i].overlaps(accurate.values[i]));
    const Real tail = sqrt(sum_squared_moduli(accurate.mixing.coefficients(), label.index() + 2));
    BOOST_TEST(is_certainly_at_most(tail, mixing.tail()));
    const Mixing tight = prove_harmonic(label, c, {30, label.l + 1}).mixing;
    BOOST_TEST(is_certainly_at_most(tail, tight.tail()));
    BOOST_TEST(tight.tail().approx() < 1.0001 * tail.approx());
  }
}

BOOST_AUTO_TEST_CASE(reaches_a_thousand_digits) {
  const Harmonic harmonic =
      prove_harmonic({}, {1, -1}, {select_by_effort(350, 1000, 3000), {}, {0}});
  BOOST_TEST(has_digits(harmonic.values[0], select_by_effort(350, 1000, 3000)));
  BOOST_TEST(harmonic.values[0].overlaps(prove_harmonic({}, {1, -1}, {20, {}, {0}}).values[0]));
}

BOOST_AUTO_TEST_CASE(rejects_balls_that_contain_two_eigenvalues) {
  const Complex both = Complex(7, 64).inflated(Real(4, 64));
  BOOST_TEST(!SpheroidalFunction::enclose({}, Complex(0, 64), both, 4, 30));
  // With s = 0 and c = 0, the eigenfunction of A = 2 has no component with l = 0.
  BOOST_TEST(!SpheroidalFunction::enclose({0, 0, 0}, Complex(0, 64), Complex(2, 64), 4, 30));
}

BOOST_AUTO_TEST_CASE(rejects_invalid_arguments) {
  CHECK_THROWS_WITH(prove_harmonic({-2, 1, 0}, {1}), BadInput, "expected l >= |s|");
  CHECK_THROWS_WITH(prove_harmonic({-2, 1001, 0}, {1}), BadInput, "expected l <= 1000");
  CHECK_THROWS_WITH(prove_harmonic({}, {1001}), BadInput, "expected |c| <=");
  CHECK_THROWS_WITH(prove_harmonic({}, {40, 40}), BadInput, "expected |c| <=");
  CHECK_THROWS_WITH(prove_harmonic({}, {1}, {0}), BadInput, "digits");
  CHECK_THROWS_WITH(prove_harmonic({}, {1}, {30, 1}), BadInput, "l_max = 1");
  CHECK_THROWS_WITH(prove_harmonic({}, {1}, {30, {}, {Rational(11, 10)}}), BadInput,
                    "expected -1 <= x <= 1");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace kerrball::testing
