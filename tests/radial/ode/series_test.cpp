// Tests the series bounds against reference solutions, and on input that they must reject.
#include <boost/test/unit_test.hpp>

#include "tests/radial/ode/cases.hpp"

namespace kerrball::testing::wronskian_tests {
using namespace ode;
namespace {

/// A term count slightly above the minimum for the remainder bound.
long draw_term_count(const HalfLine& line, std::mt19937_64& generator) {
  return std::lround(line.min_term_count().approx()) + draw_integer(generator, 1, 12);
}

SolutionState integrate_to(const Equation& e, SolutionState solution, std::complex<double> end) {
  for (auto x = solution.x.approx(); x != end;) {
    // For longer steps, the other solution's terms exceed the working precision.
    const double longest = 60 * std::abs(x * (x + e.d.approx()) / e.p(to_ball(x)).approx());
    const double length = std::min({0.4 * std::abs(x), 0.4 * std::abs(x + e.d.approx()), longest});
    x = std::abs(end - x) < length ? end : x + std::polar(length, std::arg(end - x));
    solution = take_step(e, solution, to_ball(x), 200);
  }
  BOOST_TEST((solution.is_finite() && approx_log2(solution.log_derivative.radius) < -100));
  return solution;
}

/// Starts close enough to the singular point that the remainder is negligible.
SolutionState compute_reference_ingoing(const Equation& e, std::complex<double> x,
                                        std::complex<double> direction) {
  const auto corner = std::abs(x) * std::conj(direction);
  const double near = std::max(e.d.approx() / 20, std::abs(e.p0.approx()) / 200) / std::abs(x);
  const Complex start = to_ball(std::min(near, 1.0) * corner);
  return integrate_to(
      e,
      integrate_to(e, evaluate_horizon_series(e, start, to_ball(direction), TermBits(80, 256)),
                   corner),
      x);
}

SolutionState compute_reference_outgoing(const Equation& e, int power, std::complex<double> x) {
  const Complex start = to_ball(std::polar(150 / std::abs(e.p2.approx()), std::arg(x)));
  return integrate_to(e, evaluate_infinity_series(e, power, start, TermBits(100, 256)), x);
}

/// Whether both ratios of error to bound lie between min_value and 1.
bool is_tight(const SolutionState& coarse, const SolutionState& reference_value, double min_value) {
  const auto is_nearly_attained = [&](const Disc& disc, const Disc& fine) {
    return (abs(disc.centre - fine.centre) / disc.radius).approx() > min_value;
  };
  return are_consistent(coarse, reference_value) &&
         is_nearly_attained(coarse.value, reference_value.value) &&
         is_nearly_attained(coarse.log_derivative, reference_value.log_derivative);
}

/// Checks the hypotheses of HalfLine at one point, where the weight is X and the tangent is `unit`.
void check_half_line(const HalfLine& line, const Real& gap, const Real& weight, const Complex& unit,
                     const Complex& g, const Complex& v) {
  BOOST_TEST(is_possibly_at_most(weight, line.max_weight));
  BOOST_TEST(is_possibly_at_most(-(g * unit).real(), line.drift * (weight + gap)));
  BOOST_TEST(is_possibly_at_most(abs(v), line.potential * weight * (weight + gap)));
}

/// Checks the sum and its residuals, term by term, for one recurrence in the balls.
void check_partial_sum(const PartialSum& sum, const Recurrence& r, const Complex& z, long terms) {
  const auto evaluate_at_index = [](const Quadratic& c, long n) {
    return c[0] + n * (c[1] + n * c[2].at(512));
  };
  Complex before(0, 512), term(1, 512), value(1, 512), moment(0, 512);
  for (long n = 0; n < terms; ++n) {
    before = std::exchange(
        term,
        -z * (evaluate_at_index(r.beta, n) * term + z * evaluate_at_index(r.gamma, n) * before) /
            evaluate_at_index(r.alpha, n));
    value += term;
    moment += (n + 1) * term;
  }
  BOOST_TEST(disc_contains(sum.value, value));
  BOOST_TEST(disc_contains(sum.moment, moment));
  BOOST_TEST(is_possibly_at_most(
      abs(evaluate_at_index(r.beta, terms) * term + z * evaluate_at_index(r.gamma, terms) * before),
      sum.first_residual));
  BOOST_TEST(
      is_possibly_at_most(abs(evaluate_at_index(r.gamma, terms + 1) * term), sum.last_residual));
}

}  // namespace

BOOST_AUTO_TEST_SUITE(wronskian_series)

// With all terms positive, the largest recurrence in the balls attains every bound.
BOOST_AUTO_TEST_CASE(partial_sum_contains_every_recurrence_in_its_balls) {
  auto generator = make_seeded_generator();
  for (int trial = 0; trial < select_by_effort(20, 200, 3000); ++trial) {
    const auto draw_modulus = [&] {
      return Complex(abs(draw_sparse_point(generator, 0.1, 3)).midpoint());
    };
    const Recurrence centre{{-1 - draw_modulus(), -draw_modulus(), -draw_modulus()},
                            {draw_modulus(), draw_modulus(), draw_modulus()},
                            {draw_modulus(), draw_modulus(), draw_modulus()}};
    Recurrence wide = centre, largest = centre;
    for (auto part : {&Recurrence::alpha, &Recurrence::beta, &Recurrence::gamma}) {
      if (draw_bool(generator)) continue;
      (wide.*part)[0] = (centre.*part)[0].real().inflated(power_of_two(-2));
      (largest.*part)[0] += Complex(power_of_two(-2));
    }
    const Complex z = trial % 4 == 0 ? draw_point(generator, 0.1, 3)
                                     : to_ball(draw_uniform(generator, 0.1, 3)).at(512);
    const long terms = draw_integer(generator, 1, 12);
    const PartialSum sum = sum_series(wide, z, TermBits(terms, draw_bool(generator) ? 10 : 100));
    BOOST_TEST(sum.value.is_finite());
    check_partial_sum(sum, largest, z, terms);
  }
}

BOOST_AUTO_TEST_CASE(horizon_half_line_satisfies_its_hypotheses) {
  auto generator = make_seeded_generator();
  int tested = 0;
  const int trials = select_by_effort(30, 400, 5000);
  for (int trial = 0; trial < trials; ++trial) {
    const Equation e = draw_sparse_equation(generator, 20);
    const auto draw_right_half_plane = [&] {
      return to_ball(
          std::polar(std::exp(draw_uniform(generator, -3, 2)), draw_uniform(generator, -1.5, 1.5)));
    };
    const Complex start = to_ball((draw_right_half_plane() - e.d / 2).approx()).at(512),
                  direction = draw_right_half_plane().at(512);
    const Complex unit = direction / abs(direction);
    const HalfLine line = make_horizon_half_line(e, start, direction);
    if (!line.drift.is_finite()) continue;
    ++tested;
    BOOST_TEST(line.cosine.overlaps(unit.real()));
    const bool extremal = e.d.contains_zero();
    const auto to_x = [&](const Complex& zeta) {
      return extremal ? 1 / zeta : e.d / (exp(e.d * zeta) - 1);
    };
    for (const double t : {0.0, 0.1, 1.0, 10.0}) {
      const Complex zeta = (extremal ? 1 / start : log(1 + e.d / start) / e.d) + to_ball(t) * unit;
      const Complex x = to_x(zeta);
      check_half_line(line, e.d, to_x(zeta.real()).real(), unit, e.p(x) - 2 * x - e.d,
                      e.delta(x) * e.q(x));
    }
  }
  BOOST_TEST(tested > trials / 3);
}

BOOST_AUTO_TEST_CASE(infinity_ray_satisfies_its_hypotheses) {
  auto generator = make_seeded_generator();
  for (int trial = 0; trial < select_by_effort(30, 600, 5000); ++trial) {
    Equation e = draw_sparse_equation(generator, 20);
    const int power = draw_bool(generator) ? 0 : static_cast<int>(draw_integer(generator, -3, 5));
    const Complex unit = draw_point(generator, 1, 1);
    const Complex start = to_ball((unit * (e.d + abs(draw_point(generator, 0.1, 5)))).approx());
    e.p2 = -to_ball(std::polar(0.001, draw_uniform(generator, -1.5, 1.5))).at(512) / unit;
    e.q1 = power * e.p2;
    const HalfLine line = make_infinity_half_line(e, power, start);
    BOOST_TEST(line.min_term_count().is_finite());
    for (const int stretch : {1, 2, 30}) {
      const Complex x = start.at(512) * stretch;
      check_half_line(line, Real(0, 2), 1 / abs(x), x / abs(x), 2 * power / x - e.p(x) / e.delta(x),
                      power * (power + 1) / sqr(x) + (e.q(x) - power * e.p(x) / x) / e.delta(x));
    }
  }
}

// With X = 1 / (cosine t), the worst equation that the hypotheses allow is
// e'' = -drift X e' + potential X^2 e + r X^(k+2), and a multiple of X^k solves it.
BOOST_AUTO_TEST_CASE(remainder_bounds_the_worst_case_equation) {
  const auto to_real = [](double x) { return Real::from_double(x, 128); };
  const HalfLine line{to_real(0.75), to_real(0.5), to_real(20), to_real(800)};
  const Complex z = to_ball(0.625);
  const long terms = 100;
  for (const long k : {terms, terms + 1}) {
    const Real residual = pow(abs(z), terms), none = to_real(0);
    const Disc unused(z, none);
    const Remainder bound = line.bound_remainder(
        {unused, unused, k == terms ? residual : none, k == terms ? none : residual}, z, terms);
    const Real m = k * line.cosine;
    const Real e = pow(line.max_weight, k) / (m * (m + line.cosine - line.drift) - line.potential);
    BOOST_TEST(
        (is_certainly_less(e, bound.value) && is_certainly_less(bound.value, e * to_real(1.2))));
    BOOST_TEST(is_certainly_less(e * m * line.max_weight, bound.derivative));
  }
  const PartialSum sum{{z, to_real(0)}, {z, to_real(0)}, to_real(1), to_real(1)};
  BOOST_TEST(line.bound_remainder(sum, z, 81).value.is_finite());
  BOOST_TEST(!line.bound_remainder(sum, z, 79).value.is_finite());  // the margin changes sign at 80
}

// Far outside the disc of convergence, both the error and its bound are about the last term.
BOOST_AUTO_TEST_CASE(both_remainders_are_nearly_attained) {
  const Complex tiny = ldexp(Complex(1, 512), -130);
  Equation in = make_zero_equation(1);
  in.p0 = Complex(1, 512);
  in.p1 = Complex(2, 512);
  in.q0 = tiny;
  BOOST_TEST(is_tight(evaluate_horizon_series(in, to_ball(20), to_ball(1), TermBits(12, 256)),
                      compute_reference_ingoing(in, 20, 1), 0.75));
  for (const double d : {0.0, 0.2}) {
    Equation out = make_zero_equation(d);
    out.p2 = to_ball(d == 0 ? -0.01 : 0.01).at(512);
    out.p1 = out.p2 * out.d;
    out.q0 = tiny;
    const double x = d == 0 ? 0.4 : -0.4;
    BOOST_TEST(is_tight(evaluate_infinity_series(out, 0, to_ball(x), TermBits(12, 256)),
                        compute_reference_outgoing(out, 0, x), 0.3));
  }
}

BOOST_AUTO_TEST_CASE(remainder_bounds_are_valid_far_from_the_singular_points) {
  auto generator = make_seeded_generator();
  for (int trial = 0; trial < select_by_effort(2, 40, 1000); ++trial) {
    Equation e = draw_sparse_equation(generator, 0.5);
    const long shrink = draw_bool(generator) ? 0 : -60;
    e.q0 = ldexp(draw_point(generator, 0.1, 2), shrink);
    e.q1 = ldexp(e.q1, shrink);
    e.p0 = e.d +
           to_ball(std::polar(draw_uniform(generator, 0.1, 2), draw_uniform(generator, -0.7, 0.7)));
    const auto direction = std::polar(1.0, draw_uniform(generator, -0.7, 0.7));
    auto x = std::polar(draw_uniform(generator, 0.1, 4), draw_uniform(generator, -0.7, 0.7));
    long terms =
        draw_term_count(make_horizon_half_line(e, to_ball(x), to_ball(direction)), generator);
    BOOST_TEST(are_consistent(
        evaluate_horizon_series(e, to_ball(x), to_ball(direction), TermBits(terms, 256)),
        compute_reference_ingoing(e, x, direction)));

    const int power = static_cast<int>(draw_integer(generator, -3, 5));
    x = std::polar(e.d.approx() + draw_uniform(generator, 0.5, 4), draw_uniform(generator, -3, 3));
    e.p2 =
        to_ball(-std::polar(draw_uniform(generator, 0.5, 20), draw_uniform(generator, -1, 1)) / x)
            .at(512);
    e.q1 = power * e.p2;
    terms = draw_term_count(make_infinity_half_line(e, power, to_ball(x)), generator);
    BOOST_TEST(are_consistent(evaluate_infinity_series(e, power, to_ball(x), TermBits(terms, 256)),
                              compute_reference_outgoing(e, power, x)));
  }
}

BOOST_AUTO_TEST_CASE(horizon_remainder_bound_is_valid) {
  auto generator = make_seeded_generator();
  int tested = 0;
  const int trials = select_by_effort(10, 100, 3000);
  for (int trial = 0; trial < trials; ++trial) {
    const RandomPoint p(generator);
    const Equation e = p.ingoing();
    const std::complex<double> rate = (e.p0 - e.d).approx();
    const bool steep = e.d.approx() < 0.1;
    const Complex direction = to_ball(std::polar(1.0, steep ? -std::arg(rate) * 0.45 : 0.0));
    const Complex x =
        to_ball(steep ? std::abs(rate) / 400 : e.d.approx() * draw_uniform(generator, 0.02, 0.3));
    const HalfLine line = make_horizon_half_line(e, x, direction);
    if (!is_certainly_less(line.min_term_count(), Real(60, 2))) continue;
    const long terms = draw_term_count(line, generator);
    const SolutionState fine = evaluate_horizon_series(e, x, direction, TermBits(200, 512));
    const SolutionState coarse = evaluate_horizon_series(e, x, direction, TermBits(terms, 512));
    BOOST_TEST(are_consistent(coarse, fine));
    BOOST_TEST(are_consistent(evaluate_horizon_series(e, x, direction, TermBits(100, 20)), fine));
    const Equation wide = p.inflate(20).ingoing(), corner = p.corner(20, generator).ingoing();
    BOOST_TEST(are_consistent(evaluate_horizon_series(wide, x, direction, TermBits(100, 64)),
                              evaluate_horizon_series(corner, x, direction, TermBits(100, 128))));
    tested += coarse.is_finite() ? 1 : 0;
  }
  BOOST_TEST(tested > trials / 2);
}

BOOST_AUTO_TEST_CASE(infinity_remainder_bound_is_valid) {
  auto generator = make_seeded_generator();
  for (int trial = 0; trial < select_by_effort(10, 100, 3000); ++trial) {
    const RandomPoint p(generator);
    const Equation e = p.outgoing();
    const Complex x =
        to_ball(-std::polar(300.0, draw_uniform(generator, -1.5, 1.5)) / e.p2.approx());
    const long terms = draw_term_count(make_infinity_half_line(e, p.power(), x), generator);
    const SolutionState fine = evaluate_infinity_series(e, p.power(), x, TermBits(200, 512));
    const SolutionState coarse = evaluate_infinity_series(e, p.power(), x, TermBits(terms, 512));
    BOOST_TEST(are_consistent(coarse, fine));
    BOOST_TEST(are_consistent(
        evaluate_infinity_series(p.inflate(20).outgoing(), p.power(), x, TermBits(100, 128)),
        evaluate_infinity_series(p.corner(20, generator).outgoing(), p.power(), x,
                                 TermBits(100, 128))));
    BOOST_TEST(approx_log2(coarse.log_derivative.radius) < -20);
  }
}

BOOST_AUTO_TEST_CASE(series_reject_input_that_violates_a_hypothesis) {
  const Complex omega = to_ball({0.4, -0.3}), separation(4, 64), one(1, 64);
  const TermBits term_bits(60, 128);
  const Equation out = make_outgoing_equation({-2, 2, Spin()}, omega, separation, 128);
  BOOST_TEST(evaluate_infinity_series(out, -3, to_ball({0, 90}), term_bits).is_finite());
  BOOST_TEST(!evaluate_infinity_series(out, -3, to_ball({90, 1}), term_bits)
                  .is_finite());  // dominant there
  BOOST_TEST(!evaluate_infinity_series(out, -3, to_ball({0, 90}), TermBits(5, 128)).is_finite());
  BOOST_TEST(!make_infinity_half_line(out, -3, to_ball({0, 1})).drift.is_finite());

  const Equation extremal =
      make_ingoing_equation({-2, 2, Spin::parse("1")}, omega, separation, 128);
  BOOST_TEST(
      evaluate_horizon_series(extremal, to_ball(0.02), to_ball({1, -1}), term_bits).is_finite());
  BOOST_TEST(!evaluate_horizon_series(extremal, to_ball(0.02), one, term_bits).is_finite());
  BOOST_TEST(
      !evaluate_horizon_series(extremal, to_ball(0.02), to_ball({-1, -3}), term_bits).is_finite());
  BOOST_TEST(!evaluate_horizon_series(extremal, to_ball({-0.02, 0.01}), to_ball({1, -1}), term_bits)
                  .is_finite());

  // At omega = -25i the 97th term has a pole, which must be detected for any term count.
  const Equation pole = make_ingoing_equation({-2, 2, Spin()}, to_ball({0, -25}), separation, 128);
  BOOST_TEST(!evaluate_horizon_series(pole, to_ball(0.001), one, TermBits(300, 128)).is_finite());
  const Equation far_pole =
      make_ingoing_equation({-2, 2, Spin::parse("0.9999")}, to_ball({1, -1}), separation, 128);
  BOOST_TEST(!evaluate_horizon_series(far_pole, to_ball(0.001), one, term_bits).is_finite());
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::wronskian_tests
