#include <cmath>
#include <functional>
#include <vector>

#include <boost/test/unit_test.hpp>

#include "kerrball/analytic/bernstein.hpp"
#include "kerrball/analytic/chebyshev_polynomial.hpp"
#include "kerrball/analytic/rectangle.hpp"
#include "kerrball/analytic/winding.hpp"
#include "kerrball/ball/bounds.hpp"
#include "tests/harness/random_balls.hpp"

namespace kerrball::testing::interpolation_tests {
namespace {

using leaver_tests::draw_corner;
using leaver_tests::draw_point;
using leaver_tests::reference_precision;

Complex to_exact_ball(double re, double im = 0) {
  return Complex::from_double({re, im}, reference_precision);
}

ChebyshevPolynomial interpolate_function(const std::function<Complex(const Complex&)>& f,
                                         long degree) {
  std::vector<Complex> values;
  for (const Real& t : chebyshev_nodes(degree, reference_precision)) values.push_back(f(t));
  return ChebyshevPolynomial::interpolate(values);
}

ChebyshevPolynomial draw_polynomial(std::mt19937_64& generator, long degree) {
  std::vector<Complex> c(degree + 1);
  for (Complex& z : c) z = draw_point(generator, 1);
  return ChebyshevPolynomial(c);
}

Complex evaluate_horner(const std::vector<Complex>& monomials, const Complex& t) {
  Complex sum;
  for (long k = std::ssize(monomials) - 1; k >= 0; --k) sum = sum * t + monomials[k];
  return sum;
}

bool is_close(const Complex& z, const Complex& w) {
  return z.overlaps(w) && is_certainly_less(abs(z - w), power_of_two(-250));
}

}  // namespace

BOOST_AUTO_TEST_SUITE(chebyshev_polynomials)

BOOST_AUTO_TEST_CASE(interpolation_and_arithmetic_are_exact_at_every_degree) {
  auto generator = make_seeded_generator();
  for (long degree = 1; degree <= 20; ++degree) {
    const ChebyshevPolynomial p = draw_polynomial(generator, degree);
    const ChebyshevPolynomial q = draw_polynomial(generator, degree / 2);
    const Complex t = draw_point(generator, 1.5);
    BOOST_TEST(is_close(interpolate_function(p, degree)(t), p(t)));
    BOOST_TEST(is_close((p * q - t * q + p)(t), p(t) * q(t) - t * q(t) + p(t)));
    std::vector<Complex> monomials = p.to_monomials();
    BOOST_TEST(is_close(evaluate_horner(monomials, t), p(t)));
    for (long k = 0; k <= degree; ++k) monomials[k] *= k;
    BOOST_TEST(is_close(evaluate_horner(monomials, t), t * p.derivative()(t)));
  }
}

BOOST_AUTO_TEST_CASE(wide_balls_contain_every_value) {
  auto generator = make_seeded_generator();
  for (int trial = 0; trial < 100; ++trial) {
    const ChebyshevPolynomial p = draw_polynomial(generator, trial % 9);
    const Complex box = draw_point(generator, 1.2).inflated(power_of_two(-1 - trial % 7));
    const Complex corner = draw_corner(generator, box);
    BOOST_TEST(p(box).contains(p(corner)));
    std::vector<Complex> inflated = p.coefficients(), corners;
    for (Complex& c : inflated) {
      c = c.inflated(power_of_two(-4));
      corners.push_back(draw_corner(generator, c));
    }
    BOOST_TEST(
        ChebyshevPolynomial(inflated)(corner).contains(ChebyshevPolynomial(corners)(corner)));
    const Complex t = draw_point(generator, 1).real();
    BOOST_TEST((abs(p(t) - p.truncated(2)(t)).approx() <= p.bound(3).approx() + 1e-100));
  }
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_AUTO_TEST_SUITE(bernstein_ellipses)

BOOST_AUTO_TEST_CASE(boxes_enclose_arcs_tightly) {
  const BernsteinEllipse ellipse(3);
  for (const long count : {1, 2, 3, 7, 16}) {
    for (long j = 0; j < 20 * count; ++j) {
      const Complex z =
          3 * exp(times_i(Real::pi(reference_precision) * (2 * j + 1) / (20 * count)));
      BOOST_TEST(ellipse.enclose_arc(j / 20, count).contains((z + 1 / z) / 2));
      BOOST_TEST(ellipse.bounding_box().contains((z + 1 / z) / 2));
      BOOST_TEST(ellipse.enclose_arc(j / 20, count).radius().approx() < 5.4 / count);
    }
  }
}

// T_(K+1) has the interpolant T_(K-1), so errs by nearly 2, and is about rho^(K+1) / 2 on the
// ellipse. For large rho that attains the theorem's bound.
BOOST_AUTO_TEST_CASE(interpolation_error_bound_is_valid_and_sharp) {
  const BernsteinEllipse ellipse(64);
  constexpr long degree = 21;
  std::vector<Complex> c(degree + 2);
  c.back() = to_exact_ball(1);
  const ChebyshevPolynomial f(c);
  const Real bound = (pow(ellipse.rho(), degree + 1) + 1) / 2;
  const Real error = abs((f - interpolate_function(f, degree))(to_exact_ball(0)));
  BOOST_TEST(is_certainly_less(error, ellipse.bound_interpolation_error(bound, degree)));
  BOOST_TEST(is_certainly_less(ellipse.bound_interpolation_error(bound, degree), error * 21 / 20));
  BOOST_TEST(ellipse.approx_degree(degree * 6 + 3) == degree);
  BOOST_TEST(!ellipse.bound_interpolation_error(make_indeterminate().real(), degree).is_finite());
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_AUTO_TEST_SUITE(rectangles)

BOOST_AUTO_TEST_CASE(sides_are_rounded_outward) {
  const Complex z = to_exact_ball(1, -1).inflated(power_of_two(-80));
  const Rectangle box = Rectangle::from_ball(z);
  BOOST_TEST((box.re_low < 1 && 1 < box.re_high && box.im_low < -1 && -1 < box.im_high));
  BOOST_TEST((!Rectangle{0, 1, -2, 0}.contains_in_interior(to_exact_ball(1, -1))));
  BOOST_TEST((Rectangle{0, 2, -2, 0}.contains_in_interior(z)));
  BOOST_TEST((Rectangle{0, 6, -8, 0}.radius().approx() >= 5));
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_AUTO_TEST_SUITE(winding_numbers)

BOOST_AUTO_TEST_CASE(encloses_argument_change_with_known_zeros) {
  auto generator = make_seeded_generator();
  for (int trial = 0; trial < 12; ++trial) {
    const Complex rate = draw_point(generator, 8);
    std::vector<Complex> zeros(trial % 5);
    Real expected = 2 * rate.imag();
    for (Complex& zero : zeros) {
      zero = draw_point(generator, 1);
      zero = {zero.real(), ldexp(zero.imag(), -2 * trial)};
      expected += arg((1 - zero) / (-1 - zero));
    }
    const auto f = [&](const Complex& t) {
      Complex value = exp(rate * t);
      for (const Complex& zero : zeros) value *= t - zero;
      return value;
    };
    const auto change = enclose_argument_change(interpolate_function(f, 70), power_of_two(-90));
    BOOST_REQUIRE(change);
    BOOST_TEST(change->contains(expected));
    BOOST_TEST(change->radius().approx() < 1e-6);
  }
}

BOOST_AUTO_TEST_CASE(rejects_zero_within_error) {
  const Complex one = to_exact_ball(1);
  const ChebyshevPolynomial near_miss({to_exact_ball(0.3, 1e-3), one});
  BOOST_TEST(enclose_argument_change(near_miss, to_exact_ball(0.5e-3).real()).has_value());
  BOOST_TEST(!enclose_argument_change(near_miss, to_exact_ball(1.01e-3).real()));
  BOOST_TEST(!enclose_argument_change(ChebyshevPolynomial({to_exact_ball(0.3), one}), Real()));
  const Complex inflated_one = one.inflated(to_exact_ball(4e-3).real());
  BOOST_TEST(!enclose_argument_change(ChebyshevPolynomial({to_exact_ball(0.3, 1e-3), inflated_one}),
                                      Real()));
  // Only the term that is dropped brings 0 within the error.
  const ChebyshevPolynomial with_tail({one, to_exact_ball(0), to_exact_ball(0.1)});
  BOOST_TEST(!enclose_argument_change(with_tail, to_exact_ball(0.91).real()));
  BOOST_TEST(!enclose_argument_change(near_miss, make_indeterminate().real()));
}

// f(t) = 1 + i t / 10 is that near to the polynomial 1.
BOOST_AUTO_TEST_CASE(includes_endpoint_error) {
  const auto change =
      enclose_argument_change(ChebyshevPolynomial({to_exact_ball(1)}), to_exact_ball(0.1).real());
  BOOST_TEST(change.value().contains(2 * arg(to_exact_ball(1, 0.1))));
}

BOOST_AUTO_TEST_CASE(rejects_ambiguous_turn_count) {
  const Real turn = 2 * Real::pi(64);
  BOOST_TEST(count_turns((-3 * turn).inflated(Real(2, 64))).value_or(0) == -3);
  BOOST_TEST(!count_turns(turn.inflated(Real(7, 64))));
  BOOST_TEST(!count_turns(turn / 3));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::interpolation_tests
