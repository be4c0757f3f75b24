#include "kerrball/analytic/stencil.hpp"

#include <boost/test/unit_test.hpp>

#include "kerrball/ball/bounds.hpp"
#include "tests/harness/random_balls.hpp"

namespace kerrball::testing::stencil_tests {
namespace {

using leaver_tests::draw_corner;
using leaver_tests::draw_point;

/// exp(u x + v y), whose higher terms are as large as its range allows if u and v are.
struct Exponential {
  Complex operator()(const ComplexPair& z) const { return exp(rate(z)); }
  Complex rate(const ComplexPair& w) const { return u * w[0] + v * w[1]; }

  Stencil::Samples samples(const Stencil& stencil, const ComplexPair& point,
                           long radius_bits) const {
    const Real radius = power_of_two(-radius_bits);
    return {(*this)(stencil.forward()), (*this)(stencil.backward()),
            (*this)({point[0].midpoint().inflated(radius), point[1].midpoint().inflated(radius)})};
  }

  Complex u, v;
};

}  // namespace

BOOST_AUTO_TEST_SUITE(stencils)

// Each trial makes one of the three errors the largest: the step, the point's or the direction's.
BOOST_AUTO_TEST_CASE(encloses_value_and_derivative) {
  std::mt19937_64 generator = make_seeded_generator();
  for (int trial = 0; trial < select_by_effort(30, 300, 3000); ++trial) {
    const long radius_bits = draw_integer(generator, 0, 6);
    const Exponential f{ldexp(draw_point(generator, 0.5), radius_bits),
                        ldexp(draw_point(generator, 0.5), radius_bits)};
    const auto draw_bits = [&](int which) {
      return trial % 3 == which ? draw_integer(generator, 4, 12) : 60;
    };
    const auto draw_ball = [&](double size, long bits) {
      return draw_point(generator, size).inflated(power_of_two(-bits));
    };
    const long point_bits = radius_bits + draw_bits(0), direction_bits = draw_bits(1);
    const ComplexPair point = {draw_ball(1, point_bits), draw_ball(1, point_bits)};
    const ComplexPair direction = {draw_ball(4, direction_bits), draw_ball(4, direction_bits)};
    const Stencil stencil(point, direction, radius_bits, radius_bits + draw_bits(2));
    const Stencil::Samples samples = f.samples(stencil, point, radius_bits);
    const ComplexPair z = {draw_corner(generator, point[0]), draw_corner(generator, point[1])};
    const ComplexPair w = {draw_corner(generator, direction[0]),
                           draw_corner(generator, direction[1])};
    BOOST_TEST((stencil.value(samples).is_finite() && stencil.derivative(samples).is_finite()));
    BOOST_TEST(stencil.value(samples).contains(f(z)));
    BOOST_TEST(stencil.derivative(samples).contains(f(z) * f.rate(w)));
  }
}

BOOST_AUTO_TEST_CASE(error_is_quadratic_in_step) {
  const Exponential f{Complex(1, 400), Complex::i(400)};
  const ComplexPair point = {Complex(0, 400), Complex(0, 400)};
  const Stencil stencil(point, {Complex(1, 400), Complex(1, 400)}, 2, 100);
  BOOST_TEST(approx_log2(stencil.derivative(f.samples(stencil, point, 2)).radius()) < -190);
  BOOST_TEST(approx_log2(stencil.value(f.samples(stencil, point, 2)).radius()) < -190);
}

BOOST_AUTO_TEST_CASE(rejects_points_outside_inner_half) {
  const Complex zero(0, 64), one(1, 64);
  const auto is_rejected = [&](const Complex& x, const Complex& v, const Complex& range) {
    const Stencil stencil({x, zero}, {one, v}, 4, 8);
    return !stencil.value({one, one, range}).is_finite() &&
           !stencil.derivative({one, one, range}).is_finite();
  };
  BOOST_TEST(!is_rejected(zero, one, one));
  BOOST_TEST(is_rejected(zero.inflated(power_of_two(-5)), one, one));
  BOOST_TEST(is_rejected(zero, Complex(9, 64), one));
  BOOST_TEST(is_rejected(zero, make_indeterminate(), one));
  BOOST_TEST(is_rejected(zero, one, make_indeterminate()));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::stencil_tests
