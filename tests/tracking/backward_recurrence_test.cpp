#include "kerrball/tracking/backward_recurrence.hpp"

#include <boost/test/unit_test.hpp>

#include "kerrball/ball/complex.hpp"
#include "tests/harness/fixtures.hpp"

namespace kerrball::labelling {
namespace {

Complex run_backward_in_balls(const LeaverCoefficients& c, const LeaverState& state, long from) {
  const auto to_ball = [](ComplexDouble z) { return Complex::from_double(z, 4000); };
  Complex value = to_ball(state.value);
  Complex difference = to_ball(state.difference);
  for (long n = from; n >= 0; --n) {
    difference = (n + 1) * (n + to_ball(c.alpha)) * difference +
                 (to_ball(c.slope) * n + to_ball(c.offset)) * value;
    value = (n + to_ball(c.beta)) * (n + to_ball(c.gamma)) * value - difference;
  }
  return value;
}

double compute_relative_error(const LeaverState& state, const Complex& reference_value) {
  return abs(ldexp(Complex::from_double(state.value, 64), state.exponent) / reference_value - 1)
      .approx();
}

}  // namespace

BOOST_AUTO_TEST_SUITE(backward_recurrence)

BOOST_AUTO_TEST_CASE(agrees_with_ball_arithmetic) {
  auto generator = testing::make_seeded_generator();
  const auto draw_complex = [&](long size) {
    const auto draw_component = [&] {
      return testing::draw_integer(generator, -1024 * size, 1024 * size) / 1024.0;
    };
    return ComplexDouble{draw_component(), draw_component()};
  };
  for (int i = 0; i < testing::select_by_effort(10, 50, 2000); ++i) {
    const LeaverCoefficients c{draw_complex(300), draw_complex(300), draw_complex(30),
                               draw_complex(2), draw_complex(1000)};
    const LeaverState state{draw_complex(1) * 1e90, draw_complex(1) * 1e90};
    const long from = testing::draw_integer(generator, 0, 200);
    BOOST_TEST(compute_relative_error(run_backward_multiprecision(c, state, from, 512),
                                      run_backward_in_balls(c, state, from)) < 1e-14);
  }
}

BOOST_AUTO_TEST_CASE(parameters_that_overflow_a_limb_give_nan) {
  BOOST_TEST(
      std::isnan(run_backward_multiprecision({1e19, 1e19, 1, 1, 1}, {1, 0}, 5, 128).value.real()));
  BOOST_TEST(
      std::isnan(run_backward_multiprecision({1, 1, 1, 1, NAN}, {1, 0}, 5, 128).value.real()));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::labelling
