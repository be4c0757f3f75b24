// Each operation of the fast ball against Arb at a precision that makes it exact or nearly so.
#include "kerrball/ball/fast_ball.hpp"

#include <cfenv>
#include <climits>
#include <tuple>
#include <vector>

#include <boost/test/unit_test.hpp>

#include "tests/harness/fixtures.hpp"

namespace kerrball::testing::fast_ball_tests {
namespace {

constexpr Precision reference_bits = 2000;
using Types = std::tuple<FastBall<1>, FastBall<2>, FastBall<3>, FastBall<4>, FastBall<5>,
                         FastBall<6>, FastBall<7>>;

/// Numbers whose limbs are often all ones or all zeros, which is where roundings are largest.
template <class Ball>
class BallGenerator {
 public:
  static constexpr long point = Ball::bits + 6;

  long draw_between(long low, long high) { return draw_integer(generator_, low, high); }

  Real draw_part(long limbs = point / 60) {
    Real x(0, reference_bits);
    const long full = (1L << 60) - 1;
    for (long k = 0; k < limbs; ++k) {
      const long kind = draw_between(0, 5);
      x = ldexp(x + (kind < 2    ? full - draw_between(0, 3)
                     : kind == 2 ? 0
                                 : draw_between(0, full)),
                -60);
    }
    return draw_between(0, 1) == 0 ? x : x - 1;
  }
  Complex draw_number(long spread) {
    const Complex z(draw_part(),
                    ldexp(draw_part(), draw_between(0, 3) == 0 ? -draw_between(0, spread) : 0));
    if (is_certainly_less(abs(z), power_of_two(-8))) return draw_number(spread);
    return ldexp(draw_between(0, 1) == 0 ? z : times_i(z), draw_between(-spread, spread));
  }
  Ball draw_exact(long spread = 2) { return get_centre(Ball(draw_number(spread))); }
  /// Exact, narrow, wide, or around 0.
  Ball draw_ball(long spread = 2) {
    const Ball z = draw_exact(spread);
    const long kind = draw_between(0, 3);
    if (kind < 2) return z;
    return z.inflated(
        ldexp(bound_abs(z), kind == 2 ? -draw_between(0, point) : draw_between(-4, 2)));
  }
  long draw_spread() { return std::array{0L, 2L, 70L, point + 70}[draw_between(0, 3)]; }

  /// A point of the disc's boundary; with probability 1/2, the one furthest from 0 or the nearest.
  Complex draw_boundary_point(const Ball& z) {
    const Complex centre = get_centre_point(z);
    Complex direction =
        draw_between(0, 1) == 0 ? centre * (2 * draw_between(0, 1) - 1) : draw_number(0);
    if (direction.contains_zero()) direction = Complex(1, reference_bits);
    const Real radius = z.disc().radius.at(reference_bits) * (1 - power_of_two(-28));
    return centre + direction / abs(direction) * radius;
  }
  static Complex get_centre_point(const Ball& z) { return z.disc().centre.at(reference_bits); }

 private:
  std::mt19937_64 generator_ = make_seeded_generator();
};

bool contains_point(const Disc& disc, const Complex& z) {
  return disc.is_finite() && !is_certainly_less(disc.radius, abs(z - disc.centre));
}
bool contains_point(const auto& ball, const Complex& z) { return contains_point(ball.disc(), z); }

/// Whether the radius is at most 1.001 `expected_radius` plus 2^-bits `size`.
template <class Ball>
bool is_tight(const Ball& z, const Real& expected_radius, const Real& size) {
  const Real floor = power_of_two(-Ball::exponent_limit + 8);
  return is_certainly_at_most(z.disc().radius,
                              expected_radius * 1001 / 1000 + ldexp(size, -Ball::bits) + floor);
}

Real get_radius(const auto& z) { return z.disc().radius; }
int get_trial_count() { return select_by_effort(100, 1500, 30000); }

}  // namespace

BOOST_AUTO_TEST_SUITE(fast_ball)

BOOST_AUTO_TEST_CASE_TEMPLATE(conversions_contain_input, Ball, Types) {
  BallGenerator<Ball> source;
  for (int trial = 0; trial < get_trial_count(); ++trial) {
    const Complex z =
        ldexp(Complex(source.draw_part(9), ldexp(source.draw_part(9), -source.draw_spread())),
              source.draw_between(-3000, 3000));
    BOOST_REQUIRE(contains_point(Ball(z), z));
    BOOST_REQUIRE(is_tight(Ball(z), Real(), abs(z) / 4));

    const Real r = ldexp(abs(z), source.draw_between(-source.point, 70)).at(30).midpoint();
    BOOST_REQUIRE(contains_point(Ball(z.inflated(r)), z + Complex(r, -r)));
    BOOST_REQUIRE(contains_point(Ball(Disc(z, r)), z - Complex(r)));
    BOOST_REQUIRE(is_tight(Ball(Disc(z, r)), r, abs(z) + r));
    BOOST_REQUIRE(Ball(z.inflated(r)).ball().contains(z.inflated(r)));

    const std::complex<double> x = source.draw_number(source.draw_spread()).approx();
    const Complex exact = Complex::from_double(x, reference_bits);
    BOOST_REQUIRE(contains_point(Ball::from_double(x), exact));
    BOOST_REQUIRE(is_tight(Ball::from_double(x), Real(), abs(exact) / 4));
    BOOST_REQUIRE(std::abs(Ball(exact).approx() - x) <= 1e-15 * std::abs(x));

    const long n = source.draw_between(LONG_MIN, LONG_MAX) >> source.draw_between(0, 63);
    BOOST_REQUIRE(contains_point(Ball(n, 0), Complex(n, reference_bits)));
    BOOST_REQUIRE(
        !is_certainly_less(bound_abs(Ball(n, 0)).to_real(), abs(Real(n, reference_bits))));
  }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(operators_enclose_exact_result_tightly, Ball, Types) {
  BallGenerator<Ball> source;
  for (int trial = 0; trial < get_trial_count(); ++trial) {
    const Ball x = source.draw_ball(source.draw_spread()),
               y = source.draw_ball(source.draw_spread());
    const Complex u = source.draw_boundary_point(x), v = source.draw_boundary_point(y);
    const Real a = bound_abs(x).to_real(), b = bound_abs(y).to_real();
    const Real r = get_radius(x), s = get_radius(y);
    BOOST_REQUIRE(contains_point(x + y, u + v) && contains_point(x - y, u - v) &&
                  contains_point(x * y, u * v));
    BOOST_REQUIRE(is_tight(x + y, r + s, a + b) && is_tight(x - y, r + s, a + b));
    BOOST_REQUIRE(is_tight(x * y, a * s + (b - s) * r, 8 * a * b));
    BOOST_REQUIRE(contains_point(-x, -u) && contains_point(times_i(x), times_i(u)) &&
                  contains_point(conj(x), conj(u)));
    BOOST_REQUIRE(contains_point(real_part(x), u.real()) &&
                  contains_point(ldexp(x, -77), ldexp(u, -77)));
    BOOST_REQUIRE(is_tight(times_i(x), r, a) && is_tight(real_part(x), r, a));
    BOOST_REQUIRE(contains_point(SingleLimbBall(x), u));
    BOOST_REQUIRE(contains_point(linear_combination(x, 3, y, -5, 0), 3 * u - 5 * v));
    BOOST_REQUIRE(contains_point(linear_combination(x, 3, y, -5, x, 1L << 40, 0),
                                 (3 + (1L << 40)) * u - 5 * v));
    BOOST_REQUIRE(contains_point(sum_of_products(x, y, y, y, 0), u * v + v * v));
    BOOST_REQUIRE(contains_point(sum_of_products(x, y, y, y, x, x, 0), u * v + v * v + u * u));
    BOOST_REQUIRE(contains_point(3 - x * 5 + 7, 10 - 5 * u));

    if (!is_certainly_positive(bound_abs_below(y).to_real())) {
      BOOST_REQUIRE(!(x / y).is_finite() && !rescale_to_centre(y, x).is_finite());
    } else if (is_certainly_less(s * 1001, (b - s) * 1000)) {
      const Real lower = bound_abs_below(y).to_real();
      BOOST_REQUIRE(contains_point(x / y, u / v) && contains_point(1 / y, 1 / v));
      // A reciprocal rounds up to nine times.
      BOOST_REQUIRE(is_tight(1 / y, s / (lower * (b - s)), 18 * b / sqr(lower)));
      BOOST_REQUIRE(contains_point(rescale_to_centre(y, x), u / v * source.get_centre_point(y)));
      BOOST_REQUIRE(is_tight(rescale_to_centre(y, x), r + a * s / lower, a));
    }
  }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(modulus_bounds_are_valid_and_tight, Ball, Types) {
  BallGenerator<Ball> source;
  for (int trial = 0; trial < get_trial_count(); ++trial) {
    const Ball x = source.draw_ball(source.draw_spread());
    const Real size = abs(source.get_centre_point(x)), r = get_radius(x);
    const Real margin = ldexp(size + r, -26), inner = r * (1 - power_of_two(-28));
    const Real upper = bound_abs(x).to_real(), lower = bound_abs_below(x).to_real();
    BOOST_REQUIRE(!is_certainly_less(upper, size + inner) &&
                  !is_certainly_less(size + r + margin, upper));
    BOOST_REQUIRE(!is_certainly_less(max(size - inner, Real()), lower));
    const Real re = source.get_centre_point(x).real(), re_lower = bound_real_below(x).to_real();
    BOOST_REQUIRE(!is_certainly_less(max(re - inner, Real()), re_lower));
    BOOST_REQUIRE(!is_certainly_less(re_lower, re - r - margin));
    BOOST_REQUIRE(contains_point(Ball(bound_abs(x)), upper) &&
                  bound_radius(Ball(bound_abs(x))).is_zero());
    BOOST_REQUIRE(!is_certainly_less(lower, size - r - margin));
  }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(sums_enclose_exact_result_under_cancellation, Ball, Types) {
  BallGenerator<Ball> source;
  for (int trial = 0; trial < get_trial_count(); ++trial) {
    const long count = trial % 64 == 0 ? source.draw_between(9, 200) : source.draw_between(0, 4);
    const long spread = source.draw_spread();
    const bool exact = trial % 2 == 0;
    std::vector<Ball> balls;
    balls.reserve(2 * count + 1);
    std::vector<Product<Ball>> terms;
    Complex reference_value(0, reference_bits);
    Real expected_radius(0, 64), size(0, 64);
    for (long k = 0; k < count; ++k) {
      const Ball& x =
          balls.emplace_back(exact ? source.draw_exact(spread) : source.draw_ball(spread));
      const Ball& y =
          balls.emplace_back(exact ? source.draw_exact(spread) : source.draw_ball(spread));
      const long n = source.draw_between(-(1L << 59), 1L << 59) >> source.draw_between(0, 59);
      const bool is_multiple = source.draw_between(0, 2) == 0;
      terms.push_back(is_multiple ? Product(x, n) : Product(x, y, n < 0));
      const Complex factor =
          is_multiple ? Complex(n, 64) : source.draw_boundary_point(y) * (n < 0 ? -1 : 1);
      const Real a = bound_abs(x).to_real();
      const Real b = is_multiple ? max(abs(factor), Real(1, 2)) : bound_abs(y).to_real();
      reference_value += source.draw_boundary_point(x) * factor;
      expected_radius += get_radius(x) * b + (is_multiple ? Real() : get_radius(y) * a);
      size = max(size, a * b);
    }
    if (trial % 3 == 0) {  // cancels any number of leading bits
      const Complex rounded =
          reference_value.midpoint().at(source.draw_between(2, source.point + 20)).midpoint();
      terms.emplace_back(balls.emplace_back(get_centre(Ball(rounded))), -1);
      reference_value -= source.get_centre_point(balls.back());
      size = max(size, abs(rounded));
    }
    const Ball sum = dot(std::span<const Product<Ball>>(terms), 0);
    BOOST_REQUIRE(contains_point(sum, reference_value));
    BOOST_REQUIRE(is_tight(sum, expected_radius, 4 * (count + 1) * (count + 1) * size));
  }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(the_largest_sums_do_not_overflow_a_column, Ball, Types) {
  const Real almost = 1 - power_of_two(-BallGenerator<Ball>::point).at(reference_bits);
  for (const Complex& z : {Complex(almost, almost), Complex(-almost, almost), -Complex(1, 2)}) {
    const Ball x = get_centre(Ball(z));
    for (const long count : {1, 3, 7, 8, 15, 1023, 1024}) {
      const std::vector<Product<Ball>> terms(count, Product(x, x));
      BOOST_REQUIRE(
          contains_point(Ball::sum(terms), sqr(BallGenerator<Ball>::get_centre_point(x)) * count));
    }
  }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(extreme_exponents_preserve_containment, Ball, Types) {
  const Ball three(3, 0), zero;
  const Complex exact(3, reference_bits);
  const long edge = Ball::exponent_limit - 5;
  const Ball huge = ldexp(three, edge), tiny = ldexp(three, -edge);
  BOOST_TEST(contains_point(huge * tiny, exact * 3));
  BOOST_TEST(is_tight(huge * tiny, Real(), Real(16, 64)));
  BOOST_TEST(contains_point(tiny * tiny, ldexp(exact * 3, -2 * edge)));
  BOOST_TEST(contains_point(ldexp(tiny, -6), ldexp(exact, -edge - 6)));
  BOOST_TEST(contains_point(ldexp(three, LONG_MIN), ldexp(exact, LONG_MIN)));
  BOOST_TEST(contains_point(huge + tiny, ldexp(exact, edge) + ldexp(exact, -edge)));
  BOOST_TEST(contains_point(1 / huge, ldexp(1 / exact, -edge)));
  const Complex tiny_value = ldexp(ldexp(exact, LONG_MIN), LONG_MIN);
  BOOST_TEST(contains_point(Ball(tiny_value), tiny_value));
  BOOST_TEST(is_tight(zero * three + three, Real(), Real(3, 64)));

  // A disc around 0 keeps its size through any number of products.
  Ball wide_ball = zero.inflated(Magnitude(1));
  for (int k = 0; k < 100; ++k) wide_ball = wide_ball * three;
  BOOST_TEST(is_tight(wide_ball, pow(Real(3, 200), 100), Real()));

  const Ball indeterminate = Ball::make_indeterminate();
  const std::vector<Product<Ball>> many(Ball::max_terms + 1, Product(three, 1));
  for (const Ball& z : {huge * huge,
                        ldexp(huge, 9),
                        ldexp(three, LONG_MAX),
                        three / zero,
                        indeterminate * zero,
                        indeterminate * 0,
                        indeterminate + huge,
                        tiny - indeterminate,
                        1 / indeterminate,
                        times_i(indeterminate),
                        get_centre(indeterminate),
                        Ball(make_indeterminate()),
                        Ball(1 / (ldexp(tiny_value, -1))),
                        Ball(exact.inflated(make_unbounded())),
                        Ball(Disc(exact, make_unbounded())),
                        Ball::from_double({1, NAN}),
                        Ball::from_double({HUGE_VAL, 0}),
                        three * LONG_MIN,
                        linear_combination(three, 1, three, LONG_MAX, 0),
                        Ball(Magnitude::infinity()),
                        three.inflated(bound_abs(indeterminate)),
                        rescale_to_centre(indeterminate, three),
                        Ball::sum(many)}) {
    BOOST_TEST((!z.is_finite() && !z.ball().is_finite() && !z.disc().is_finite()));
    BOOST_TEST((!bound_abs(z).is_finite() && bound_abs_below(z).is_zero() &&
                bound_real_below(z).is_zero()));
  }
}

// Random cases seldom come within a rounding of these bounds.
BOOST_AUTO_TEST_CASE_TEMPLATE(bounds_include_small_error_terms, Ball, Types) {
  const auto make_power_of_two = [](long exponent) {
    return Complex(power_of_two(exponent)).at(reference_bits);
  };
  const long point = BallGenerator<Ball>::point;
  const Complex diagonal = 1 + Complex::i(reference_bits);

  // A multiple of a number that is shifted out entirely, and remains when two others cancel.
  const Ball large(1L << 59, 0),
      tiny_value = ldexp(get_centre(Ball(diagonal * 255 / 256)), 4 - point);
  BOOST_TEST(contains_point(linear_combination(large, 1, large, -1, tiny_value, 1L << 58, 0),
                            BallGenerator<Ball>::get_centre_point(tiny_value) * (1L << 58)));

  // Parts that are truncated on conversion, and again when they are rounded.
  const Complex cut = diagonal * (make_power_of_two(-2) + make_power_of_two(-point) * 255 / 256) +
                      make_power_of_two(-2);
  BOOST_TEST(contains_point(Ball(cut), cut));
  for (const double draw_part : {0.99, -0.99}) {
    const std::complex<double> x(-0.5, std::ldexp(draw_part, -static_cast<int>(point)));
    BOOST_TEST(contains_point(Ball::from_double(x), Complex::from_double(x, reference_bits)));
  }

  // Radii that are each too small to change a double, and together reach 0.
  const Magnitude one(1);
  const auto inflate_to_unit_radius = [&](Ball z, int bits) {
    for (int k = 1; k <= bits; ++k) z = z.inflated(ldexp(one, -k));
    return z;
  };
  Ball inflated_ball = inflate_to_unit_radius(Ball(1, 0), 41);
  for (int k = 0; k < 1 << 15; ++k) inflated_ball = inflated_ball.inflated(ldexp(one, -55));
  BOOST_TEST(bound_abs_below(inflated_ball).is_zero());

  // Sizes adjacent to a value that a Magnitude represents.
  const Ball below = get_centre(Ball(1 - make_power_of_two(-58))),
             above = get_centre(Ball(1 + make_power_of_two(-58)));
  BOOST_TEST(
      (bound_abs_below(below) < one && bound_real_below(below) < one && one < bound_abs(above)));
  BOOST_TEST(!(bound_radius(inflate_to_unit_radius(Ball(), 31)) < one));

  // A centre below the first limb, in a disc that has since lost its radius.
  const Ball small_centre = get_centre(Ball(Disc(make_power_of_two(-70) * diagonal, Real(1, 2))));
  const Real size = abs(BallGenerator<Ball>::get_centre_point(small_centre));
  BOOST_TEST(!is_certainly_less(bound_abs(small_centre).to_real(), size));
  BOOST_TEST(!is_certainly_less(size, bound_abs_below(small_centre).to_real()));
}

BOOST_AUTO_TEST_CASE_TEMPLATE(bounds_are_valid_in_every_rounding_mode, Ball, Types) {
  BallGenerator<Ball> source;
  const Ball one(1, 0), wide_ball = one.inflated(Magnitude::from_double(0.999));
  for (const int mode : {FE_DOWNWARD, FE_UPWARD, FE_TOWARDZERO}) {
    const auto run_in_rounding_mode = [mode](const auto& work) {
      std::fesetround(mode);
      const Ball result = work();
      std::fesetround(FE_TONEAREST);
      return result;
    };
    for (int trial = 0; trial < get_trial_count() / 10; ++trial) {
      const Ball x = source.draw_ball(), y = source.draw_ball(), z = source.draw_exact();
      const Complex u = source.draw_boundary_point(x), v = source.draw_boundary_point(y),
                    w = source.get_centre_point(z);
      BOOST_REQUIRE(
          contains_point(run_in_rounding_mode([&] { return (x * y - x) / z; }), (u * v - u) / w));
    }
    // Each step multiplies the radius by nearly 1000, until it overflows a double.
    Ball inflated_ball = one;
    for (int k = 0; k < 120; ++k)
      inflated_ball =
          run_in_rounding_mode([&] { return rescale_to_centre(wide_ball, inflated_ball); });
    BOOST_TEST(!inflated_ball.is_finite());
  }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(unsigned_operands_are_not_narrowed, Ball, Types) {
  static_assert(!std::is_constructible_v<Product<Ball>, const Ball&, unsigned long>);
  const Ball three(3, 0);
  for (const unsigned long n : {5UL, 1UL << 63, ULONG_MAX}) {
    const Complex expected =
        2 * Complex(static_cast<long>(n / 2), reference_bits) + static_cast<long>(n % 2);
    BOOST_TEST(Complex(n, 64).contains(expected));
    BOOST_TEST(Real(n, 64).contains(expected.real()));
    BOOST_TEST(contains_point(Ball(n, 0), expected));
    BOOST_TEST(
        (contains_point(three * n, 3 * expected) && contains_point(n / three, expected / 3)));
    BOOST_TEST(
        (contains_point(three + n, 3 + expected) && contains_point(three / n, 3 / expected)));
  }
}

BOOST_AUTO_TEST_CASE(arb_sums_enclose_exact_result) {
  BallGenerator<FastBall<2>> source;
  for (int trial = 0; trial < get_trial_count(); ++trial) {
    const auto x = source.draw_ball(), y = source.draw_ball();
    const Complex u = source.draw_boundary_point(x), v = source.draw_boundary_point(y);
    const Disc a = x.disc(), b = y.disc();
    BOOST_REQUIRE(contains_point(dot<Disc>({{a, b, true}, {a, -3}}, 70), -u * v - 3 * u));
    BOOST_REQUIRE(dot<Complex>({{u, v, true}, {u, -3}}, 70).contains(-u * v - 3 * u));
    BOOST_REQUIRE(contains_point(a + b, u + v) && contains_point(a - b, u - v));
    const Disc ratio = rescale_to_centre(b, a);
    BOOST_REQUIRE(bound_abs_below(b).is_zero() ? !ratio.is_finite()
                                               : contains_point(ratio, u / v * b.centre));
  }
  BOOST_TEST(!rescale_to_centre(Disc(), Disc()).is_finite());
}

BOOST_AUTO_TEST_CASE(dispatch_selects_smallest_sufficient_type) {
  const auto get_bits = []<class Ball>(std::type_identity<Ball>) {
    return Ball(1, 1000).precision();
  };
  BOOST_TEST(dispatch_fast_ball<Complex>(114, get_bits) == 114);
  BOOST_TEST(dispatch_fast_ball<Complex>(115, get_bits) == 174);
  BOOST_TEST((dispatch_fast_ball<Complex, 1, 4>(115, get_bits)) == 234);
  BOOST_TEST(dispatch_fast_ball<Complex>(415, get_bits) == 1000);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::fast_ball_tests
