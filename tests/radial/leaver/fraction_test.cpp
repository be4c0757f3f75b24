#include <algorithm>
#include <cmath>

#include <boost/test/unit_test.hpp>

#include "kerrball/angular/fraction.hpp"
#include "kerrball/ball/bounds.hpp"
#include "kerrball/radial/leaver/fraction.hpp"
#include "kerrball/radial/leaver/nollert.hpp"
#include "tests/harness/assertions.hpp"
#include "tests/harness/random_balls.hpp"

namespace kerrball::testing::leaver_tests {
namespace {

/// Runs in Arb, or in the smallest FastBall type that has the precision.
Complex propagate_disc(const Quadratic& near, const Quadratic& beta, const Quadratic& far,
                       const IndexRange& sweep, const Disc& start, Precision precision) {
  return dispatch_fast_ball<Disc, 1, 2>(
      precision < 50 ? reference_precision : precision, [&]<class Ball>(std::type_identity<Ball>) {
        return kerrball::propagate_disc(enclose_quadratic<Ball>(near),
                                        enclose_quadratic<Ball>(beta), enclose_quadratic<Ball>(far),
                                        sweep, Ball(start), precision)
            .ball();
      });
}

Complex evaluate_at_index(const Quadratic& q, long n) { return q[0] + q[1] * n + q[2] * (n * n); }

/// a_n/a_{n-1} at n = depth, from a guess of it at a far greater depth.
Complex compute_deep_ratio(const Recurrence& recurrence, long depth, long far_depth,
                           const Complex& start) {
  return propagate_disc(recurrence.alpha, recurrence.beta, recurrence.gamma,
                        {far_depth - 1, far_depth - depth, -1}, {start, Real()},
                        reference_precision);
}

/// The distance of z from the disc's centre, in radii.
double measure_relative_distance(const Disc& disc, const Complex& z) {
  const Real distance = abs(z - disc.centre.midpoint());
  if (arb_is_zero(distance.raw()) != 0) return 0;  // includes a disc of radius 0
  return (distance / (disc.radius + disc.centre.radius())).approx();
}

Sector draw_sector(std::mt19937_64& generator) {
  const Rational gap = Rational(draw_integer(generator, 1, 200), 101) /
                       Rational::power_of_ten(draw_integer(generator, 0, 2));
  return {static_cast<int>(draw_integer(generator, -2, 2)),
          static_cast<int>(draw_integer(generator, -4, 4)), Spin(1 - gap)};
}

Complex to_ball(double re, double im) {
  return Complex::from_double({re, im}, reference_precision);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(fractions)

// Tests one error source at a time, so that none masks another.
BOOST_AUTO_TEST_CASE(propagated_disc_contains_every_corner_image_and_is_tight) {
  auto generator = make_seeded_generator();
  std::array<double, 5> closest{};
  for (int trial = 0; trial < select_by_effort(1500, 10000, 100000); ++trial) {
    const int source = trial % 5;
    const Real input_radius = power_of_two(-draw_integer(generator, 1, 9));
    std::array<Quadratic, 3> balls;
    std::array<Quadratic, 3> corners;
    const long inflated_power = draw_integer(generator, 0, 2);
    for (int i = 0; i < 9; ++i) {
      Complex& ball = balls[i / 3][i % 3];
      ball = draw_point(generator, 2);
      if (i / 3 == source && i % 3 == inflated_power) ball = ball.inflated(input_radius);
      corners[i / 3][i % 3] = draw_corner(generator, ball);
    }
    const Disc start{draw_point(generator, 4), source == 3 ? input_radius : Real()};
    const long count = draw_integer(generator, 1, 3);
    const IndexRange sweep =
        trial % 2 == 0 ? IndexRange{0, count, 1} : IndexRange{count + 1, count, -1};
    const Complex image =
        propagate_disc(balls[0], balls[1], balls[2], sweep, start, source == 4 ? 10 : 100);
    if (!image.is_finite()) continue;

    const Complex direction = draw_point(generator, 1);
    Complex x = start.centre + direction / abs(direction) * start.radius;
    for (long i = 0, n = sweep.first; i < count; ++i, n += sweep.direction) {
      x = -evaluate_at_index(corners[2], n) /
          (evaluate_at_index(corners[1], n) + evaluate_at_index(corners[0], n) * x);
    }
    const double depth = measure_relative_distance({image.midpoint(), image.real().radius()}, x);
    BOOST_REQUIRE_LE(depth, 1);
    closest[source] = std::max(closest[source], depth);
  }
  for (int source = 0; source < 4; ++source) BOOST_CHECK_GT(closest[source], 0.3);
  BOOST_CHECK_GT(closest[4], 0.1);
}

// Tests the error terms that random cases do not exercise, each where it dominates the radius.
BOOST_AUTO_TEST_CASE(propagated_disc_includes_rounding_and_second_order_errors) {
  constexpr double unit = 0x1p-10;
  const auto disc_contains = [](const Complex& near, const Complex& beta, const Complex& far,
                                const Disc& start, const Complex& true_product) {
    const Complex image = propagate_disc({near}, {beta}, {far}, {0, 1, 1}, start, 10);
    return measure_relative_distance({image.midpoint(), image.real().radius()},
                                     -far / (beta + true_product)) <= 1;
  };
  // beta and near x are both truncated by nearly a unit in each part.
  const Complex near = to_ball(1.0 / 32, 1.0 / 32);
  const Complex x = to_ball(31 * unit, 0);
  BOOST_TEST(disc_contains(near, to_ball(64.99 * unit, 0.99 * unit), to_ball(16, 0), {x, Real()},
                           near * x));
  // near and x both have midpoint 0 and a non-zero radius.
  BOOST_TEST(disc_contains(to_ball(0, 0).inflated(power_of_two(-2)), to_ball(2, 0), to_ball(100, 0),
                           {Complex(), Real(2, 64)}, to_ball(-0.7, 0)));
  // The quotient of the centres is truncated to 0, and the denominator nearly vanishes.
  BOOST_TEST(disc_contains(to_ball(1, 0), to_ball(128, 0), to_ball(100 * unit, 0),
                           {Complex(), Real(127, 64)}, to_ball(-127, 0)));
}

BOOST_AUTO_TEST_CASE(differences_give_a_quadratics_values_for_every_corner) {
  auto generator = make_seeded_generator();
  for (int trial = 0; trial < select_by_effort(20, 200, 2000); ++trial) {
    Quadratic balls, corner;
    for (int i = 0; i < 3; ++i) {
      balls[i] = (draw_point(generator, 2) / 3).midpoint();
      if (trial % 4 == i) balls[i] = balls[i].inflated(power_of_two(-20));
      corner[i] = draw_corner(generator, balls[i]);
    }
    const long direction = trial % 3 == 0 ? 1 : -1, first = draw_integer(generator, 50, 99);
    QuadraticValues rectangles(balls, first, direction, 10);
    QuadraticValues discs(enclose_quadratic<Disc>(balls), first, direction, 10);
    for (long i = 0; i < 50; ++i, rectangles.advance(), discs.advance()) {
      const Complex reference_value = evaluate_at_index(corner, first + direction * i);
      BOOST_REQUIRE(rectangles.value().overlaps(reference_value));
      BOOST_REQUIRE_LE(measure_relative_distance(discs.value(), reference_value), 1);
      BOOST_REQUIRE_LT(discs.value().radius.approx(), trial % 4 == 3 ? 1e-15 : 0.04);
    }
  }
}

BOOST_AUTO_TEST_CASE(each_half_of_an_inverted_fraction_keeps_its_radius) {
  // alpha_1 = 0 removes the upper fraction, leaving F_1 = beta - 100 / beta.
  const Complex beta = to_ball(1, 0).inflated(power_of_two(-10));
  const Recurrence recurrence{{to_ball(1, 0), to_ball(-1, 0)}, {beta}, {to_ball(100, 0)}};
  const Complex edge = to_ball(1 + 0x1p-10, 0);
  const Complex value = enclose_inverted_fraction(recurrence, 1, 2, {}, 64);
  BOOST_TEST((value.is_finite() && value.contains(edge - 100 / edge)));
}

BOOST_AUTO_TEST_CASE(fraction_rejects_rows_out_of_range) {
  const Recurrence recurrence{{to_ball(1, 0)}, {to_ball(5, 0)}, {to_ball(1, 0)}};
  const long limit = 1L << 29;
  for (const auto fraction : {enclose_inverted_fraction<Complex>, enclose_determinant<Complex>}) {
    BOOST_TEST(fraction(recurrence, 0, 1, {}, 64).is_finite());
    for (const auto& [k, depth] :
         {std::pair{-1L, 5L}, {-2, 5}, {5, 5}, {0, 0}, {0, limit + 1}, {limit, limit + 1}}) {
      BOOST_TEST(!fraction(recurrence, k, depth, {}, 64).is_finite());
    }
  }
}

BOOST_AUTO_TEST_CASE(rejects_disc_that_contains_a_pole) {
  const Quadratic one = {Complex(1, 64), Complex(), Complex()};
  const auto compute_image = [&](double radius) {
    return propagate_disc(one, one, one, {0, 1, 1}, {Complex(), Real::from_double(radius, 64)}, 64);
  };
  BOOST_TEST(compute_image(0.99).is_finite());
  BOOST_TEST(!compute_image(1).is_finite());
  BOOST_TEST(
      !propagate_disc(one, one, one, {0, 1, 1}, {make_indeterminate(), Real()}, 64).is_finite());
}

BOOST_AUTO_TEST_CASE(radial_tail_contains_a_much_deeper_fraction) {
  auto generator = make_seeded_generator();
  const int trials = select_by_effort(15, 150, 3000);
  int accepted = 0;
  double closest = 0;
  for (int trial = 0; trial < trials; ++trial) {
    const Sector sector = draw_sector(generator);
    Complex omega = draw_point(generator, 3);
    if (trial % 3 == 0) omega = Complex(omega.real() / 100, -abs(omega.imag()));  // near the cut
    Complex separation = draw_point(generator, 40);
    if (trial % 4 == 0) omega = omega.inflated(power_of_two(-20));
    const leaver::NollertSeries series(leaver::make_radial_recurrence(sector, omega, separation),
                                       leaver::compute_radial_decay(sector, omega),
                                       draw_integer(generator, 2, 24));
    // The smallest accepted depth is the hardest case.
    long depth = 2;
    while (depth < 5000 && !series.enclose_tail(depth)) depth += 1 + depth / 8;
    if (depth >= 5000) continue;

    omega = draw_corner(generator, omega);
    const Recurrence recurrence = leaver::make_radial_recurrence(sector, omega, separation);
    const long far_depth = 4 * depth + 1000;
    const auto far_tail =
        leaver::NollertSeries(recurrence, leaver::compute_radial_decay(sector, omega), 50)
            .enclose_tail(far_depth);
    BOOST_REQUIRE(far_tail);
    for (const long n : {depth, 3 * depth}) {
      const double inside =
          measure_relative_distance(series.enclose_tail(n).value(),
                                    compute_deep_ratio(recurrence, n, far_depth, far_tail->centre));
      BOOST_REQUIRE_LE(inside, 1);
      closest = std::max(closest, inside);
    }
    ++accepted;
  }
  BOOST_TEST(accepted > trials / 2);
  BOOST_TEST(closest > 1e-3);
}

BOOST_AUTO_TEST_CASE(radial_tail_agrees_with_a_fraction_without_tail_series) {
  const Sector sector{-2, 2, Spin::parse("0.7")};
  const Complex omega = to_ball(0.53, -0.08);
  const Recurrence recurrence = leaver::make_radial_recurrence(sector, omega, to_ball(2.9, 0.2));
  const auto tail =
      leaver::NollertSeries(recurrence, leaver::compute_radial_decay(sector, omega), 30)
          .enclose_tail(200);
  BOOST_REQUIRE(tail);
  BOOST_TEST(
      measure_relative_distance(*tail, compute_deep_ratio(recurrence, 200, 4000, Complex())) < 1);
  BOOST_TEST(tail->radius.approx() < 1e-20);
}

BOOST_AUTO_TEST_CASE(radial_tail_rejects_small_depth_and_the_dominant_solution) {
  const Sector sector{-2, 2, Spin::parse("0.7")};
  const Complex omega = to_ball(0.53, -0.08);
  const Recurrence recurrence = leaver::make_radial_recurrence(sector, omega, to_ball(2.9, 0.2));
  const Complex u = leaver::compute_radial_decay(sector, omega);
  const leaver::NollertSeries series(recurrence, u, 8);
  BOOST_TEST(series.enclose_tail(200).has_value());
  CHECK_THROWS_WITH(leaver::NollertSeries(recurrence, u, 1), std::invalid_argument, "order = 1");
  for (const long depth : {-200, 0, 1, 4, 12, 20})
    BOOST_TEST(!series.enclose_tail(depth).has_value());
  for (const long depth : {200, 20000}) {
    BOOST_TEST(!leaver::NollertSeries(recurrence, -u, 8).enclose_tail(depth).has_value());
  }
}

BOOST_AUTO_TEST_CASE(angular_tail_contains_a_much_deeper_fraction) {
  auto generator = make_seeded_generator();
  double closest = 0;
  for (int trial = 0; trial < select_by_effort(20, 200, 3000); ++trial) {
    const Recurrence recurrence = make_angular_recurrence(
        draw_sector(generator), draw_point(generator, trial % 2 == 0 ? 10 : 0.3),
        draw_point(generator, trial % 3 == 0 ? 5000 : 30));
    long depth = 1;
    while (!enclose_angular_tail(recurrence, depth)) ++depth;
    const double inside =
        measure_relative_distance(enclose_angular_tail(recurrence, depth).value(),
                                  compute_deep_ratio(recurrence, depth, depth + 200, Complex()));
    BOOST_REQUIRE_LE(inside, 1);
    closest = std::max(closest, inside);
  }
  BOOST_TEST(closest > 0.3);
}

// At a = 0, beta_n = (n + 2)(n + 3) - 2 - A vanishes at n = 18 for l = 20.
BOOST_AUTO_TEST_CASE(angular_tail_requires_beta_to_dominate_at_all_greater_depths) {
  const Recurrence recurrence =
      make_angular_recurrence({-2, 2, {}}, to_ball(1, 0), to_ball(418, 0));
  BOOST_TEST(!enclose_angular_tail(recurrence, 22).has_value());
  BOOST_TEST(enclose_angular_tail(recurrence, 30).has_value());
  // Here beta_1 is large, but the margin falls below 0 further on.
  const Recurrence dip = make_angular_recurrence({0, 0, Spin(1)}, to_ball(10, 0), to_ball(-900, 0));
  BOOST_TEST(!enclose_angular_tail(dip, 1).has_value());
  const Recurrence concave{{}, {to_ball(100, 0), to_ball(10, 0), to_ball(-1, 0)}, {}};
  BOOST_TEST(!enclose_angular_tail(concave, 1).has_value());
}

BOOST_AUTO_TEST_CASE(condition_on_a_ball_contains_its_values_at_the_corners) {
  auto generator = make_seeded_generator();
  int finite = 0;
  const int trials = select_by_effort(6, 60, 1000);
  for (int trial = 0; trial < trials; ++trial) {
    const Sector sector = draw_sector(generator);
    const Complex omega = draw_point(generator, 1.5);
    const Complex separation = draw_point(generator, 20);
    const leaver::RadialFraction radial(sector, omega, separation);
    const AngularFraction angular(sector, omega, separation);
    const Real radius = power_of_two(-draw_integer(generator, 12, 40));
    const Complex omegas = omega.inflated(radius);
    const Complex separations = separation.inflated(radius);
    for (const ModeCondition* f : std::array<const ModeCondition*, 2>{&radial, &angular}) {
      const Complex range = f->enclose(omegas, separations, draw_integer(generator, 1, 40));
      if (!range.is_finite()) continue;
      ++finite;
      BOOST_TEST(range.contains(
          f->enclose(draw_corner(generator, omegas), draw_corner(generator, separations), 100)));
    }
  }
  BOOST_TEST(finite > trials * 3 / 2);
}

// At an exact point and low precision, the tail dominates the error.
BOOST_AUTO_TEST_CASE(low_precision_fraction_contains_high_precision_fraction) {
  auto generator = make_seeded_generator();
  for (int trial = 0; trial < select_by_effort(6, 60, 1000); ++trial) {
    const Sector sector = draw_sector(generator);
    const Complex omega = draw_point(generator, 1.5);
    const Complex separation = draw_point(generator, 20);
    const leaver::RadialFraction radial(sector, omega, separation);
    const AngularFraction angular(sector, omega, separation);
    for (const ModeCondition* f : std::array<const ModeCondition*, 2>{&radial, &angular}) {
      const Complex deep = f->enclose(omega, separation, 100);
      BOOST_REQUIRE(deep.is_finite());
      BOOST_TEST(f->enclose(omega, separation, 1).contains(deep));
    }
  }
}

// Up to 174 bits the deepest steps use fewer limbs; above 414, each step has its own precision. The
// cases cover an inverted fraction, a large depth, and angular steps that gain 130 bits each.
BOOST_AUTO_TEST_CASE(each_ball_type_contains_the_next_and_reaches_its_precision) {
  for (const auto& [a, omega] : {std::pair{"0.7", to_ball(0.5, -0.6)},
                                 {"0.99", to_ball(0.87, -0.03)},
                                 {"1e-40", to_ball(0.37, -0.09)}}) {
    const Sector sector{-2, 2, Spin::parse(a)};
    const Complex separation = to_ball(3, 1);
    const leaver::RadialFraction radial(sector, omega, separation);
    const AngularFraction angular(sector, omega, separation);
    for (const ModeCondition* f : std::array<const ModeCondition*, 2>{&radial, &angular}) {
      Complex finer = f->enclose(omega, separation, 560);
      for (const Precision bits : {450, 300, 190, 140, 110, 70}) {
        const Complex value = f->enclose(omega, separation, bits);
        BOOST_TEST(value.contains(finer));
        BOOST_TEST(approx_log2(value.radius() / abs(value)) < 20.0 - static_cast<double>(bits));
        finer = value;
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(radial_fraction_is_not_finite_on_the_cut_or_at_a_resonance) {
  const Complex separation = to_ball(3, 1);
  const leaver::RadialFraction nonrotating({-2, 2, {}}, to_ball(0.01, -0.6), separation);
  BOOST_TEST(nonrotating.enclose(to_ball(0.01, -0.6), separation, 30).is_finite());
  BOOST_TEST(!nonrotating.enclose(to_ball(0, -0.6), separation, 30).is_finite());
  BOOST_TEST(!nonrotating.enclose(to_ball(0, -0.6).inflated(power_of_two(-50)), separation, 30)
                  .is_finite());

  // At a = 3/5 and m = 3, alpha_6 = 0 at omega = 1/2 - 2i.
  const Complex resonance = to_ball(0.5, -2);
  const leaver::RadialFraction rotating({-2, 3, Spin::parse("0.6")}, resonance, separation);
  BOOST_TEST(!rotating.enclose(resonance, separation, 30).is_finite());
  BOOST_TEST(rotating.enclose(to_ball(0.501, -2), separation, 30).is_finite());
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::leaver_tests
