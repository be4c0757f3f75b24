// Each operation of LaneBall against Arb at a precision that makes it exact or nearly so.
#include "kerrball/ball/lane_ball.hpp"

#include <tuple>
#include <vector>

#include <boost/test/unit_test.hpp>

#include "kerrball/ball/kernels/lane_sum.hpp"
#include "tests/harness/fixtures.hpp"

namespace kerrball::testing::lane_ball_tests {
namespace {

constexpr Precision reference_bits = 3000;
using Types = std::tuple<LaneBall<2>, LaneBall<3>, LaneBall<4>>;

Real to_exact(double x) { return Real::from_double(x, reference_bits); }
Complex make_power(long exponent) { return ldexp(Complex(1, reference_bits), exponent); }

template <int N>
Complex get_limb(const LaneBall<N>& z, int k, int lane) {
  return {to_exact(z.data().re[k][lane]), to_exact(z.data().im[k][lane])};
}
template <int N>
Complex get_exact_centre(const LaneBall<N>& z, int lane) {
  Complex centre;
  for (int k = 0; k < N; ++k) centre += get_limb(z, k, lane);
  return centre;
}
double get_radius(const auto& z, int lane) { return z.data().radius[lane]; }

bool is_at_most(const Complex& z, double bound) {
  return is_certainly_at_most(sqr(z.real()) + sqr(z.imag()), sqr(to_exact(bound)));
}

/// Whether the lane contains `point`, and its size satisfies the invariants.
template <int N>
bool is_valid_enclosure(const LaneBall<N>& z, int lane, const Complex& point) {
  const Complex centre = get_exact_centre(z, lane);
  bool is_valid =
      get_radius(z, lane) < HUGE_VAL && is_at_most(point - centre, get_radius(z, lane)) &&
      is_at_most(centre, z.data().size[lane]) && is_at_most(point, bound_abs(z).lanes[lane]);
  for (int k = 1; k < N; ++k)
    is_valid = is_valid && is_at_most(ldexp(get_limb(z, k, lane), 52 * k), z.data().size[lane]);
  return is_valid;
}

template <class Ball>
class LaneGenerator {
 public:
  long draw_between(long low, long high) { return draw_integer(generator_, low, high); }

  /// With probability 1/2, a number whose limbs are as large as possible.
  Real draw_part() {
    const bool has_large_limbs = draw_between(0, 1) == 0;
    Real x(0, reference_bits);
    for (int k = 0; k < 5; ++k) {
      const long limb = has_large_limbs && k > 0 ? (1L << 53) - draw_between(1, 1000)
                                                 : draw_between(1L << 52, (1L << 53) - 1);
      x += ldexp(Real(limb, reference_bits), -53 - 54 * k);
    }
    return draw_between(0, 1) == 0 ? x : -x;
  }
  Complex draw_number(long spread) {
    const long kind = draw_between(0, 3);
    const Complex z(draw_part(), kind == 0 ? Real() : ldexp(draw_part(), kind == 1 ? -70 : 0));
    return ldexp(draw_between(0, 1) == 0 ? z : times_i(z), draw_between(-spread, spread));
  }
  /// Each lane is exact, narrow, wide, or around 0.
  Ball draw_ball(long spread, bool is_exact) {
    Ball ball;
    for (int lane = 0; lane < lane_count; ++lane) {
      const Complex z = draw_number(spread);
      const long bits = draw_between(0, 1) == 0 ? draw_between(-2, 4) : draw_between(0, 250);
      ball.set_lane(lane, is_exact ? z : z.inflated(ldexp(abs(z), -bits)));
    }
    return is_exact ? get_centre(ball) : ball;
  }
  /// The point of the lane that is furthest from 0 (direction 1) or nearest to it (-1).
  static Complex get_extreme_point(const Ball& z, int lane, int direction) {
    const Complex centre = get_exact_centre(z, lane);
    const Real shift = direction * to_exact(get_radius(z, lane)) * (1 - power_of_two(-52));
    return (centre + (centre / abs(centre)).at(300).midpoint() * shift).midpoint();
  }

 private:
  std::mt19937_64 generator_ = make_seeded_generator();
};

/// Checks containment and tightness in every lane, and that all back ends give the same bits.
template <int N>
void check_sum(const std::vector<Product<LaneBall<N>>>& terms) {
  using Generator = LaneGenerator<LaneBall<N>>;
  const LaneBall<N> sum = dot(std::span(terms), 0);
  for (int lane = 0; lane < lane_count; ++lane) {
    Complex expected;
    double scale = 0, propagated = 0;
    for (const auto& [x, y, n] : terms) {
      const Complex factor = y ? Generator::get_extreme_point(*y, lane, 1) * n : Complex(n, 64);
      expected += Generator::get_extreme_point(*x, lane, 1) * factor;
      const double x_size = std::abs(get_exact_centre(*x, lane).approx());
      const double y_size = std::abs((y ? get_exact_centre(*y, lane) : factor).approx());
      const double y_radius = y ? get_radius(*y, lane) : 0;
      scale += x_size * y_size;
      propagated += x_size * y_radius + get_radius(*x, lane) * (y_size + y_radius);
    }
    BOOST_TEST(is_valid_enclosure(sum, lane, expected));
    BOOST_TEST(get_radius(sum, lane) <= 1.001 * propagated + std::ldexp(scale, 2 - sum.bits));
    BOOST_TEST(sum.data().size[lane] <=
               1.001 * std::abs(get_exact_centre(sum, lane).approx()) + 0x1p-32 * scale);
  }
  for (const LaneKernel* kernel : list_supported_lane_kernels()) {
    typename LaneBall<N>::Data data;
    kernel->get_sum<N>()(data, terms.data(), terms.size());
    BOOST_TEST((data.re == sum.data().re && data.im == sum.data().im &&
                data.radius == sum.data().radius && data.size == sum.data().size));
  }
}

/// `errors` and `level_sums` are the tables in docs/proofs/lane-ball.md, in powers of 2^-53.
template <int N>
void check_sum_constants(const std::array<double, 4>& errors) {
  constexpr std::array bounds{compute_lane_sum_bounds<N>(1), compute_lane_sum_bounds<N>(2),
                              compute_lane_sum_bounds<N>(3), compute_lane_sum_bounds<N>(4)};
  constexpr std::array<std::array<double, 4>, 3> level_sums{
      {{1, 1, 1, 1}, {13, 21, 29, 37}, {432, 1360, 2800, 4752}}};
  for (int i = 0; i < 4; ++i) {
    BOOST_TEST(std::ldexp(bounds[i].error, 53 * N) > 1.4143 * errors[i]);
    for (int k = 0; k + 1 < N; ++k)
      BOOST_TEST(std::ldexp(bounds[i].bias[k], 53 * k) > 3 * (1 + 0x1p-21) * level_sums[k][i]);
  }
}

int get_trial_count() { return select_by_effort(30, 300, 10000); }

}  // namespace

BOOST_AUTO_TEST_SUITE(lane_ball)

// Random operands come nowhere near the worst case, which the constants must cover.
BOOST_AUTO_TEST_CASE(constants_are_at_least_those_of_the_proof) {
  check_sum_constants<2>({86, 176, 298, 452});
  check_sum_constants<3>({4344, 16344, 39224, 76056});
  check_sum_constants<4>({498432, 3525976, 12096944, 30109704});
}

BOOST_AUTO_TEST_CASE_TEMPLATE(sums_are_valid_tight_and_independent_of_the_back_end, Ball, Types) {
  LaneGenerator<Ball> generator;
  for (int trial = 0; trial < get_trial_count(); ++trial) {
    const long count = generator.draw_between(1, Ball::max_terms);
    const long spread = std::array{0, 3, 100}[trial % 3];
    std::vector<Ball> factors;
    factors.reserve(2 * count);
    for (long i = 0; i < 2 * count; ++i)
      factors.push_back(generator.draw_ball(spread, trial % 2 == 0));
    std::vector<Product<Ball>> terms;
    for (long i = 0; i < count; ++i) {
      const long kind = generator.draw_between(0, 3), limit = 1L << generator.draw_between(1, 53);
      terms.push_back(kind == 0 ? Product(factors[i], generator.draw_between(-limit, -1))
                                : Product(factors[i], factors[count + i], kind == 1));
    }
    check_sum(terms);
  }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(radius_is_at_least_that_of_the_proof, Ball, Types) {
  LaneGenerator<Ball> generator;
  constexpr int limb_count = (Ball::bits - 7) / 45;
  for (int trial = 0; trial < get_trial_count(); ++trial) {
    const Ball x = generator.draw_ball(trial % 3 == 0 ? 240 : 3, trial % 2 == 0);
    const long n = generator.draw_between(1, 1L << 50);
    const Real expected =
        power_of_two(-500) +
        n * (to_exact(get_radius(x, 0)) +
             to_exact(x.data().size[0]) * to_exact(compute_lane_sum_bounds<limb_count>(1).error));
    BOOST_TEST(is_at_most(expected, get_radius(n * x, 0)));
  }
  BOOST_TEST(get_radius(Ball() * Ball(), 0) >= 0x1p-500);
}

BOOST_AUTO_TEST_CASE_TEMPLATE(cancellation_keeps_the_absolute_accuracy, Ball, Types) {
  LaneGenerator<Ball> generator;
  for (int trial = 0; trial < get_trial_count(); ++trial) {
    const Ball x = generator.draw_ball(3, true), y = generator.draw_ball(3, true);
    const Ball near = get_centre(x * y + generator.draw_ball(0, true) *
                                             Ball(make_power(-generator.draw_between(0, 220))));
    check_sum(std::vector<Product<Ball>>{{x, y}, {near, -1}});
    const Complex tiny = generator.draw_number(0) * make_power(-60);
    const Ball small = Ball(tiny + 1) - Ball(1, 0);
    BOOST_TEST(is_valid_enclosure(small * -x, 1, -tiny * get_exact_centre(x, 1)));
  }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(reciprocal_is_valid_and_tight, Ball, Types) {
  LaneGenerator<Ball> generator;
  for (int trial = 0; trial < get_trial_count(); ++trial) {
    const Ball z = generator.draw_ball(100, trial % 2 == 0), inverse = z.reciprocal();
    for (int lane = 0; lane < lane_count; ++lane) {
      const double size = std::abs(get_exact_centre(z, lane).approx());
      const double ratio = get_radius(z, lane) / size;
      if (ratio >= 1) {
        BOOST_TEST(get_radius(inverse, lane) == HUGE_VAL);
        continue;
      }
      BOOST_TEST(is_valid_enclosure(inverse, lane, 1 / generator.get_extreme_point(z, lane, -1)));
      BOOST_TEST(get_radius(inverse, lane) * size <=
                 1.001 * ratio / (1 - ratio) + std::ldexp(1.0, 3 - Ball::bits));
    }
  }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(rescaled_disc_contains_the_quotient, Ball, Types) {
  LaneGenerator<Ball> generator;
  for (int trial = 0; trial < get_trial_count(); ++trial) {
    const Ball z = generator.draw_ball(3, trial % 2 == 0);
    const Ball w = generator.draw_ball(3, false);
    const Ball rescaled = rescale_to_centre(w, z);
    for (int lane = 0; lane < lane_count; ++lane) {
      const Complex divisor = get_exact_centre(w, lane);
      const double ratio = get_radius(w, lane) / std::abs(divisor.approx());
      if (ratio >= 1) {
        BOOST_TEST(get_radius(rescaled, lane) == HUGE_VAL);
        continue;
      }
      const Complex furthest = generator.get_extreme_point(z, lane, 1);
      BOOST_TEST(is_valid_enclosure(rescaled, lane,
                                    furthest * divisor / generator.get_extreme_point(w, lane, -1)));
      BOOST_TEST(get_radius(rescaled, lane) <=
                 1.001 * (get_radius(z, lane) + std::abs(furthest.approx()) * ratio / (1 - ratio)));
    }
  }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(mixed_operations_are_valid, Ball, Types) {
  LaneGenerator<Ball> generator;
  const Ball z = generator.draw_ball(3, true);
  const Complex x = get_exact_centre(z, 2);
  BOOST_TEST(is_valid_enclosure(3 - times_i(sqr(z) * 5 - 7) + 2, 2, 5 - times_i(sqr(x) * 5 - 7)));
  BOOST_TEST(is_valid_enclosure(inflated(z, Magnitude(3)), 2, x + 3));
  BOOST_TEST((z.is_finite() && !inflated(z, ldexp(Magnitude(1), 5000)).is_finite()));
  for (int lane = 0; lane < lane_count; ++lane) {
    Ball failing = z;
    failing.set_lane(lane, make_indeterminate());
    BOOST_TEST(!failing.is_finite());
  }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(conversions_contain_their_argument, Ball, Types) {
  LaneGenerator<Ball> generator;
  for (int trial = 0; trial < get_trial_count(); ++trial) {
    const Complex z = generator.draw_number(400);
    const Real error = trial % 2 == 0 ? Real() : ldexp(upper_abs(z), -trial % 200);
    const Ball ball(z.inflated(error));
    const int lane = trial % lane_count;
    BOOST_TEST(is_valid_enclosure(ball, lane, z + Complex(error, error) * 999 / 1000));
    BOOST_TEST(get_radius(ball, lane) <=
               1.5 * error.approx() + std::ldexp(std::abs(z.approx()), -Ball::bits));

    const Disc disc = ball.get_lane(lane, Magnitude(error)).disc();
    const Real expected = to_exact(get_radius(ball, lane)) + error;
    BOOST_TEST(is_certainly_at_most(abs(get_exact_centre(ball, lane) - disc.centre) + expected,
                                    disc.radius));
    BOOST_TEST(is_certainly_at_most(disc.radius, 2 * expected + ldexp(abs(z), -Ball::bits)));
  }
  for (const long n : {0L, -7L, Ball::max_multiplier + 1, -Ball::max_multiplier - 1})
    BOOST_TEST(is_valid_enclosure(Ball(n, 0), 3, Complex(n, 64)));
}

BOOST_AUTO_TEST_CASE_TEMPLATE(underflow_is_enclosed, Ball, Types) {
  LaneGenerator<Ball> generator;
  for (long exponent = -1200; exponent < -200; exponent += 23) {
    const Complex z = generator.draw_number(0) * make_power(exponent);
    const Ball ball(z);
    BOOST_TEST(is_valid_enclosure(ball, 0, z));
    BOOST_TEST(is_valid_enclosure(ball * ball, 0, z * z));
    BOOST_TEST(is_valid_enclosure(3 * ball, 0, 3 * z));
    const Ball exact = get_centre(ball);
    BOOST_TEST(is_valid_enclosure(exact * exact, 0, sqr(get_exact_centre(exact, 0))));
  }
  BOOST_TEST(get_radius(Ball(make_power(-1000000000)), 0) < 0x1p-900);
}

BOOST_AUTO_TEST_CASE_TEMPLATE(a_failing_lane_does_not_affect_the_others, Ball, Types) {
  LaneGenerator<Ball> generator;
  const Ball x = generator.draw_ball(3, true), y = generator.draw_ball(3, true);
  const auto evaluate = [&](const Ball& z) { return get_centre(0 * z + z * z) / z + y; };
  const Ball expected = evaluate(x);
  int failing_lane = 0;
  for (const Complex& bad : {make_indeterminate(), make_power(251), make_power(499),
                             make_power(501), make_power(1L << 40), Complex()}) {
    Ball z = x;
    z.set_lane(failing_lane, bad);
    const Ball found = evaluate(z);
    for (int lane = 0; lane < lane_count; ++lane) {
      BOOST_TEST(found.get_lane(lane).is_finite() == (lane != failing_lane));
      if (lane == failing_lane) continue;
      BOOST_TEST(get_radius(found, lane) == get_radius(expected, lane));
      BOOST_TEST(is_at_most(get_exact_centre(found, lane) - get_exact_centre(expected, lane), 0));
    }
    BOOST_TEST(bound_abs(found).exponent() < 8);
    failing_lane = (failing_lane + 1) % lane_count;
  }
  Ball z;
  z.set_lane(0, std::complex<double>(1, NAN));
  z.set_lane(1, std::complex<double>(0x1p500, 0));
  BOOST_TEST((get_radius(z, 0) == HUGE_VAL && get_radius(z, 1) == HUGE_VAL));
}

BOOST_AUTO_TEST_CASE_TEMPLATE(sums_beyond_the_limits_are_not_finite, Ball, Types) {
  const Ball one(1, 0);
  BOOST_TEST(get_radius(Ball::max_multiplier * one, 0) < 1);
  BOOST_TEST(get_radius((Ball::max_multiplier + 1) * one, 0) == HUGE_VAL);
  BOOST_TEST(get_radius((-Ball::max_multiplier - 1) * one, 0) == HUGE_VAL);
  const std::vector<Product<Ball>> terms(Ball::max_terms + 1, {one, 1});
  BOOST_TEST(get_radius(dot(std::span(terms), 0), 0) == HUGE_VAL);
}

BOOST_AUTO_TEST_CASE(bounds_round_up) {
  auto generator = make_seeded_generator();
  for (int trial = 0; trial < get_trial_count(); ++trial) {
    LaneBound x, y;
    for (LaneBound* bound : {&x, &y}) {
      bound->lanes[0] = std::ldexp(static_cast<double>(draw_integer(generator, 1, 1L << 53)),
                                   static_cast<int>(draw_integer(generator, -700, 200)));
    }
    const Real a = to_exact(x.lanes[0]), b = to_exact(y.lanes[0]);
    BOOST_TEST(is_at_most(a + b, (x + y).lanes[0]));
    BOOST_TEST(is_at_most(a * b, (x * y).lanes[0]));
    BOOST_TEST(is_at_most(a / b, (x / y).lanes[0]));
    BOOST_TEST(x.exponent() == std::ilogb(x.lanes[0]) + 1);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::lane_ball_tests
