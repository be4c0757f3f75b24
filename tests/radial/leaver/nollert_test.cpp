// Tests each step of the radial tail proof separately: the final bound is too loose to expose a
// bug.
#include "kerrball/radial/leaver/nollert.hpp"

#include <algorithm>
#include <cmath>

#include <boost/test/unit_test.hpp>

#include "kerrball/ball/bounds.hpp"
#include "kerrball/radial/leaver/fraction.hpp"
#include "tests/harness/random_balls.hpp"

namespace kerrball::testing::leaver_tests {
namespace {

/// A recurrence of the radial form. Each free coefficient is 0 or of random magnitude, so that each
/// one dominates the bounds in some trials.
class RandomSeries {
 public:
  explicit RandomSeries(std::mt19937_64& generator, long min_order = 2)
      : u_(draw_decay(generator)),
        recurrence_(draw_recurrence(generator, u_)),
        order_(min_order + draw_integer(generator, 0, draw_integer(generator, 0, 14))),
        series_(recurrence_, u_, order_) {}

  const leaver::NollertSeries<Complex>* operator->() const { return &series_; }
  const Complex& u() const { return u_; }
  long order() const { return order_; }

  Complex c(const Complex& t) const {
    Complex sum;
    for (long k = order_; k >= 0; --k) sum = sum * t + series_.coefficients()[k];
    return sum;
  }
  Complex a(const Complex& t) const { return evaluate_scaled(recurrence_.alpha, t); }
  Complex d(const Complex& t) const {
    return evaluate_scaled(recurrence_.beta, t) + a(t) * c(t / sqrt(1 + sqr(t)));
  }
  Complex residual(const Complex& t) const {
    return evaluate_scaled(recurrence_.gamma, t) + c(t) * d(t);
  }

  /// The eta of docs/proofs/leaver.md, from the true D and c A at t.
  Real eta(const Real& t, const Real& t_max) const {
    const Complex v = (-d(t) - 1 - u_ * t) / sqr(t);
    const Complex ca = c(t) * a(t);
    const Complex w = (ca - 1 + u_ * t) / sqr(t);
    return (2 * (v - w) + t * (2 * u_ + t * (v - w)) * conj(v + w)).real() +
           sqr(abs(ca)) * (order_ + 1) / (1 + (order_ + 1) * sqr(t_max));
  }

  /// The residual with every term replaced by its largest modulus on |t| = tau.
  double residual_majorant(double tau) const {
    const auto sum = [](const auto& terms, double x) {
      double total = 0;
      for (auto term = terms.rbegin(); term != terms.rend(); ++term) {
        total = total * x + std::abs(term->approx());
      }
      return total;
    };
    const auto bound_row = [&](const Quadratic& q) {
      return sum(q, 1 / (tau * tau)) * std::pow(tau, 4);
    };
    const std::vector<Complex>& terms = series_.coefficients();
    const double shifted = sum(terms, tau / std::sqrt(1 - tau * tau));
    return bound_row(recurrence_.gamma) +
           sum(terms, tau) * (bound_row(recurrence_.beta) + bound_row(recurrence_.alpha) * shifted);
  }

 private:
  static Complex evaluate_scaled(const Quadratic& q, const Complex& t) {
    return q[2] + sqr(t) * (q[1] + sqr(t) * q[0]);
  }

  static Complex draw_decay(std::mt19937_64& generator) {
    const Complex z = ldexp(draw_point(generator, 1), draw_integer(generator, -2, 3));
    return {abs(z.real()), z.imag() * draw_integer(generator, 0, 1)};
  }

  static Recurrence draw_recurrence(std::mt19937_64& generator, const Complex& u) {
    std::array<Complex, 5> free;
    for (Complex& z : free) {
      z = ldexp(draw_point(generator, 1), draw_integer(generator, -1, 6));
      if (draw_integer(generator, 0, 1) == 0) z = Complex(z.real());
      if (draw_integer(generator, 0, 1) == 0) z = Complex(0, reference_precision);
    }
    const Complex one(1, reference_precision);
    return {{free[0], free[1], one},
            {free[2], free[3], -2 * one},
            {free[4], -sqr(u) - free[1] - free[3], one}};
  }

  Complex u_;
  Recurrence recurrence_;
  long order_;
  leaver::NollertSeries<Complex> series_;
};

}  // namespace

BOOST_AUTO_TEST_SUITE(nollert)

BOOST_AUTO_TEST_CASE(residual_has_the_expected_order_and_bound) {
  auto generator = make_seeded_generator();
  for (int trial = 0; trial < select_by_effort(30, 500, 5000); ++trial) {
    const RandomSeries series(generator);
    const Real tau = series->bound().cauchy_radius().to_real().at(reference_precision);
    const Real bound = series->bound().bound_residual().to_real();
    BOOST_REQUIRE_LE(tau.approx(), 0.5);
    for (const long shrink : {0, 10}) {
      const Complex direction = draw_point(generator, 1);
      const Complex t = ldexp(direction / abs(direction) * tau, -shrink);
      BOOST_REQUIRE(
          is_certainly_less(abs(series.residual(t)), bound * pow(abs(t), series.order() + 2)));
    }
    BOOST_REQUIRE_CLOSE((bound * pow(tau, series.order() + 2)).approx(),
                        series.residual_majorant(tau.approx()), 1e-4);
  }
}

// Above order 39, the coefficients of the powers of t' overflow a machine word.
BOOST_AUTO_TEST_CASE(residual_of_a_high_order_series_has_the_expected_order) {
  auto generator = make_seeded_generator();
  for (const long min_order : {25, 39, 40, 55}) {
    const RandomSeries series(generator, min_order);
    const Real t = ldexp(series->bound().cauchy_radius().to_real().at(reference_precision), -3);
    BOOST_TEST(
        is_certainly_less(abs(series.residual(t)),
                          series->bound().bound_residual().to_real() * pow(t, series.order() + 2)));
  }
}

BOOST_AUTO_TEST_CASE(contraction_bound_is_valid_and_tight_on_its_interval) {
  auto generator = make_seeded_generator();
  double closest = 0;
  for (int trial = 0; trial < select_by_effort(200, 4000, 60000); ++trial) {
    const RandomSeries series(generator);
    const Real t_max = ldexp(Real(draw_integer(generator, 8, 16), reference_precision),
                             -draw_integer(generator, 5, 9));
    const Real g = series->bound().bound_contraction(Magnitude(t_max)).to_real();
    if (!is_certainly_positive(g)) continue;
    Real min_eta, largest_d, largest_ca;
    for (const long shrink : {0, 1, 20}) {
      const Real t = ldexp(t_max, -shrink);
      const Real theta = pow(sqrt(1 + sqr(t)), -series.order() - 1);
      const Real d = abs(series.d(t));
      const Real ca = abs(series.c(t) * series.a(t));
      BOOST_REQUIRE(is_certainly_at_most(g * t, d - theta * ca));
      closest = std::max(closest, (g * t / (d - theta * ca)).approx());
      min_eta = min(min_eta, series.eta(t, t_max));
      largest_d = max(largest_d, d);
      largest_ca = max(largest_ca, ca);
    }
    // The stronger inequality that implies the one above.
    BOOST_REQUIRE(is_certainly_at_most(g * (largest_d + largest_ca),
                                       4 * series.u().real() + t_max * min_eta));
  }
  BOOST_TEST(closest > 0.95);
}

BOOST_AUTO_TEST_CASE(piecewise_contraction_bound_is_valid_and_tight) {
  auto generator = make_seeded_generator();
  double closest = 0;
  for (int trial = 0; trial < select_by_effort(30, 400, 20000); ++trial) {
    const RandomSeries series(generator);
    const Real t_max = ldexp(Real(draw_integer(generator, 8, 16), reference_precision),
                             -draw_integer(generator, 5, 8));
    const int level = static_cast<int>(draw_integer(generator, 0, 8));
    const Real g = series->bound().bound_contraction_piecewise(Magnitude(t_max), level).to_real();
    if (!is_certainly_positive(g)) continue;
    for (const long numerator : {1L, draw_integer(generator, 1, 1000), 1000L}) {
      const Real t = t_max * numerator / 1000;
      const Real sum = abs(series.d(t)) + abs(series.c(t) * series.a(t));
      const Real expected = (4 * series.u().real() + t * series.eta(t, t)) / sum;
      BOOST_REQUIRE(is_certainly_at_most(g, expected));
      if (numerator == 1000) closest = std::max(closest, (g / expected).approx());
    }
  }
  BOOST_TEST(closest > 0.95);
}

// The overtone n = 350 of s = -2, l = 2 and a = 0, approximately. One interval needs 10^6 steps.
BOOST_AUTO_TEST_CASE(tail_near_the_imaginary_axis_needs_a_small_depth) {
  const Sector sector{-2, 2, Spin()};
  const Complex omega = Complex::from_double({0.0496, -87.4}, 128);
  const leaver::NollertSeries series(leaver::make_radial_recurrence(sector, omega, Complex(4, 128)),
                                     leaver::compute_radial_decay(sector, omega), 25);
  BOOST_TEST(series.bound().bound_contraction(ldexp(Magnitude(1), -8)).is_zero());
  BOOST_TEST(series.enclose_tail(1L << 15).has_value());
}

BOOST_AUTO_TEST_CASE(minimum_depth_disc_satisfies_every_induction_hypothesis) {
  auto generator = make_seeded_generator();
  const int trials = select_by_effort(20, 400, 4000);
  int accepted = 0;
  for (int trial = 0; trial < trials; ++trial) {
    const RandomSeries series(generator);
    long depth = 1;
    while (depth < 100000 && !series->enclose_tail(depth)) depth += 1 + depth / 4;
    const auto disc = series->enclose_tail(depth);
    if (!disc) continue;
    ++accepted;
    const Real t = 1 / sqrt(Real(depth, reference_precision));
    Magnitude best = series->bound().bound_contraction(Magnitude(t));
    for (int level = 2; level <= 8 && (40L << level) <= depth; ++level)
      best.update_max(series->bound().bound_contraction_piecewise(Magnitude(t), level));
    const Real g = best.to_real();
    BOOST_REQUIRE(
        is_certainly_less(t, series->bound().cauchy_radius().to_real().at(reference_precision)) &&
        is_certainly_positive(g));
    BOOST_REQUIRE(disc->centre.inflated(power_of_two(-300)).overlaps(series.c(t)));
    const Real needed =
        2 * series->bound().bound_residual().to_real() / g * pow(t, series.order() + 1);
    BOOST_REQUIRE(!is_certainly_less(disc->radius * 1000001, needed * 1000000));
    BOOST_REQUIRE(is_certainly_less(2 * abs(series.a(t)) * disc->radius, g * t));
  }
  BOOST_TEST(accepted > trials / 2);
}

// For alpha != 0, the last condition of the induction would also fail.
BOOST_AUTO_TEST_CASE(rejects_depth_outside_the_cauchy_radius) {
  const leaver::NollertBound bound({}, SingleLimbBall(1, 0),
                                   {SingleLimbBall(1, 0), SingleLimbBall(-1, 0), {}});
  const Magnitude half = ldexp(Magnitude(1), -1);
  BOOST_TEST((bound.cauchy_radius() < half && !bound.bound_contraction(half).is_zero()));
  BOOST_TEST(!bound.bound_error(4).is_finite());
  BOOST_TEST(bound.bound_error(5).is_finite());
}

BOOST_AUTO_TEST_CASE(series_of_a_ball_contains_the_series_of_its_corners) {
  auto generator = make_seeded_generator();
  const auto make_series = [](const Complex& omega) {
    const Sector sector{-2, 2, Spin::parse("0.7")};
    return leaver::NollertSeries(
        leaver::make_radial_recurrence(sector, omega, Complex(3, reference_precision)),
        leaver::compute_radial_decay(sector, omega), 6);
  };
  const Complex omegas =
      Complex::from_double({0.5, -0.1}, reference_precision).inflated(power_of_two(-12));
  const leaver::NollertSeries ball = make_series(omegas);
  for (int trial = 0; trial < 10; ++trial) {
    const Complex omega = draw_corner(generator, omegas);
    const leaver::NollertSeries corner = make_series(omega);
    for (long k = 0; k <= 6; ++k) {
      BOOST_TEST(ball.coefficients()[k].contains(corner.coefficients()[k]));
    }
    BOOST_TEST(ball.enclose_tail(10000).value().ball().contains(
        corner.enclose_tail(10000).value().centre));
    const Real g = ball.bound().bound_contraction(ldexp(Magnitude(1), -30)).to_real();
    BOOST_TEST(is_certainly_less(g, -2 * corner.coefficients()[1].real()));
  }
}

BOOST_AUTO_TEST_CASE(series_in_fast_balls_contains_the_series_in_arb) {
  const Sector sector{-2, 2, Spin::parse("0.7")};
  const Complex omega = Complex::from_double({0.5, -0.1}, 2000);
  const Recurrence recurrence = leaver::make_radial_recurrence(sector, omega, Complex(3, 2000));
  const Complex u = leaver::compute_radial_decay(sector, omega);
  constexpr long order = 70;
  const leaver::NollertSeries fast(recurrence.enclose_in<FastBall<4>>(), FastBall<4>(u), order);
  const leaver::NollertSeries slow(recurrence, u, order);
  for (long k = 0; k <= order; ++k) {
    const Complex c = fast.coefficients()[k].ball();
    BOOST_TEST((c.contains(slow.coefficients()[k]) && approx_log2(c.radius() / abs(c)) < -100));
  }
  BOOST_TEST(
      fast.enclose_tail(5000).value().ball().contains(slow.enclose_tail(5000).value().centre));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::leaver_tests
