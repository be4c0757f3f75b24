// Tests disc and Taylor-step bounds against reference values, and on input that they must reject.
#include <boost/test/unit_test.hpp>

#include "kerrball/radial/ode/segment.hpp"
#include "kerrball/radial/ode/taylor_sum.hpp"
#include "tests/radial/ode/cases.hpp"

namespace kerrball::testing::wronskian_tests {
using namespace ode;
namespace {

SolutionState make_exact_start(const Complex& x, const Complex& log_derivative) {
  return {x, {Complex(1, 512), Real(0, 2)}, {log_derivative.at(512), Real(0, 2)}};
}

/// P, P' and P'' at t.
std::array<Complex, 3> evaluate_jet(const std::vector<Complex>& polynomial, const Complex& t) {
  std::array<Complex, 3> p;
  for (auto c = polynomial.rbegin(); c != polynomial.rend(); ++c)
    p = {p[0] * t + *c, p[1] * t + p[0], p[2] * t + 2 * p[1]};
  return p;
}

using Operator = StepOperator<Complex>;

/// Checks the sum for `op` against its polynomial and against `member`, an operator in the balls.
template <class Ball>
Real check_residual_in(const Operator& op, const Operator& member, const Complex& log_derivative,
                       Precision bits, Precision precision) {
  const StepOperator<Ball> balls{Ball(op.a1), Ball(op.a2), Ball(op.b0), Ball(op.b1),
                                 Ball(op.b2), Ball(op.c0), Ball(op.c1)};
  const std::array<InitialValues<Ball>, 1> initial{{{Ball(1, precision), Ball(log_derivative)}}};
  std::vector<Ball> derivatives{Ball(1, precision), get_centre(Ball(log_derivative))};
  TaylorPolynomials taylor(balls, initial, precision);
  for (long largest = 0; largest > -bits;) {
    largest = taylor.add_three_terms(std::clamp(precision + largest, error_precision, precision));
    for (const Ball& derivative : taylor.get_last_derivatives(0)) derivatives.push_back(derivative);
  }
  const auto [sum] = std::move(taylor).finish();
  const Complex t(1, 2048);
  std::vector<Complex> polynomial;
  Complex factorial = t;
  for (const Ball& derivative : derivatives) {
    polynomial.push_back(enclose_as<Complex>(derivative) / factorial);
    factorial *= std::ssize(polynomial);
  }
  const auto [p, dp, ddp] = evaluate_jet(polynomial, t);
  BOOST_TEST(enclose_as<Complex>(sum.last_value).overlaps(p));
  BOOST_TEST(enclose_as<Complex>(sum.last_derivative).overlaps(dp));
  const auto& [a1, a2, b0, b1, b2, c0, c1] = member;
  BOOST_TEST(
      is_possibly_at_most(abs((t + a1 + a2) * ddp + (t * b0 + b1 + b2) * dp + (t * c0 + c1) * p),
                          sum.residual.to_real()));
  return sum.residual.to_real();
}

Real check_residual(const Operator& op, const Operator& member, const Complex& log_derivative,
                    Precision bits, long limbs) {
  if (limbs == 1) return check_residual_in<FastBall<1>>(op, member, log_derivative, bits, 64);
  if (limbs == 2) return check_residual_in<FastBall<2>>(op, member, log_derivative, bits, 128);
  return check_residual_in<Complex>(op, member, log_derivative, bits, 64 * limbs);
}

struct Bounds {
  Real delta_lower, growth;
};
Bounds compute_real_bounds(const Equation& e, const Complex& from, const Complex& to) {
  const auto found = compute_segment_bounds(DoubleEquation(e), DoubleDisc(from), DoubleDisc(to));
  return {abs(e.delta(from.at(512))) / Real::from_double(found.delta_ratio, 512),
          Real::from_double(found.growth, 512)};
}

void check_segment(const Equation& e, const Complex& from, const Complex& to) {
  const Complex h = to - from;
  const auto [delta_lower, k] = compute_real_bounds(e, from, to);
  BOOST_TEST(is_certainly_at_most(Real(1, 2), k));
  for (int i = 0; i <= 4; ++i) {
    const Complex x = from + h * i / 4, delta = e.delta(x);
    BOOST_TEST(is_possibly_at_most(delta_lower, abs(delta)));
    BOOST_TEST(
        is_possibly_at_most(abs(sqr(h) * e.q(x) / delta) / k - (h * e.p(x) / delta).real(), k));
  }
}

constexpr std::array coefficients = {&Operator::a1, &Operator::a2, &Operator::b0, &Operator::b1,
                                     &Operator::b2, &Operator::c0, &Operator::c1};

}  // namespace

BOOST_AUTO_TEST_SUITE(wronskian_steps)

BOOST_AUTO_TEST_CASE(discs_contain_the_extreme_products_and_quotients) {
  const Disc z(Complex(4, 64), Real(1, 64)), w(Complex(2, 64), Real(1, 64));
  BOOST_TEST((z * w).ball().contains(Complex(15, 64)));
  BOOST_TEST((z / w).ball().contains(Complex(5, 64)));
  BOOST_TEST(!(w / Disc(Complex(1, 64), Real(2, 64))).is_finite());
  const Complex square = Complex(3, 64).inflated(Real(1, 64));
  BOOST_TEST(disc_contains(Disc(square, Real(0, 2)), to_ball({4, 1})));
  BOOST_TEST(is_certainly_at_most(lower_abs(square), Real(2, 2)));
  BOOST_TEST(!Disc(make_indeterminate(), Real(0, 2)).is_finite());
}

// Rounding, truncation and the radius of each coefficient each dominate in some trials.
BOOST_AUTO_TEST_CASE(residual_bound_is_valid_for_random_operators) {
  auto generator = make_seeded_generator();
  for (int trial = 0; trial < select_by_effort(20, 400, 10000); ++trial) {
    Operator op;
    for (const auto c : coefficients) {
      const bool leading = c == &Operator::a1 || c == &Operator::a2;
      op.*c = (draw_sparse_point(generator, 0.001, leading ? 0.7 : 30) / 3).midpoint();
    }
    if (draw_bool(generator)) {
      for (Complex* c : {&op.b2, &op.c1}) *c = c->at(32).midpoint();
    }
    Operator member = op;
    const long limbs = trial % 10 == 0 ? 10 : draw_integer(generator, 1, 3);
    const long bits = 64 * limbs - (draw_bool(generator) ? 0 : 40);
    const Complex log_derivative = draw_sparse_point(generator, 0.1, 1e6);
    const Real residual = check_residual(op, member, log_derivative, bits, limbs);
    BOOST_TEST(approx_log2(residual) < 80.0 - static_cast<double>(bits));

    const auto c = coefficients[draw_integer(generator, 0, 6)];
    member.*c += ldexp(to_ball({1, 1}), -10);
    op.*c = (op.*c).inflated(power_of_two(-10));
    check_residual(op, member, log_derivative, bits, limbs);
  }
}

BOOST_AUTO_TEST_CASE(residual_bound_is_valid_when_one_term_dominates) {
  const Complex zero(0, 512), radius = power_of_two(-20);
  for (const auto c : coefficients) {
    // exp(40 t), t and 1; then an exact coefficient that is tiny.
    for (const auto& [b0, log_derivative] : {std::pair{-40, 40}, {0, 1000}, {0, 0}}) {
      Operator op{zero, zero, zero + b0, zero, zero, zero, zero}, member = op;
      member.*c += radius;
      op.*c = (op.*c).real().inflated(radius.real());
      check_residual(op, member, zero + log_derivative, 100, 2);
    }
    Operator op{zero, zero, zero, zero, zero, zero, zero};
    op.*c = ldexp(to_ball({0.99, 0.99}), -64);
    check_residual(op, op, to_ball(1e12), 40, 1);
  }
}

BOOST_AUTO_TEST_CASE(segment_satisfies_its_bounds) {
  auto generator = make_seeded_generator();
  for (int trial = 0; trial < select_by_effort(20, 400, 5000); ++trial) {
    const Equation e = draw_sparse_equation(generator, 100);
    const Complex from = draw_point(generator, 0.1, 5);
    const Real radius = min(abs(from), abs(from + e.d));
    const Complex to = to_ball((from + draw_point(generator, 0.1, 0.9) * radius).approx());
    check_segment(e, from, to);
  }
  // Far from the singular points, with p or q zero at one end, the bounds are nearly attained.
  for (const int zero_at : {1000, 1001}) {
    const int sign = zero_at == 1000 ? -1 : 1;
    Equation drifting = make_zero_equation(0), oscillating = drifting;
    drifting.p1 = oscillating.q1 = to_ball(sign * 1e8).at(512);
    drifting.p0 = oscillating.q0 = -zero_at * drifting.p1;
    for (const Equation& e : {drifting, oscillating})
      check_segment(e, to_ball(1000), to_ball(1001));
  }
}

BOOST_AUTO_TEST_CASE(abels_formula_gives_the_wronskian_of_two_solutions) {
  auto generator = make_seeded_generator();
  for (int trial = 0; trial < select_by_effort(5, 60, 1000); ++trial) {
    const Equation e = draw_sparse_equation(generator, 3);
    const Complex from = draw_point(generator, 0.3, 5);
    const Real radius = min(abs(from), abs(from + e.d));
    const Complex to = to_ball((from + draw_point(generator, 0.1, 0.5) * radius).approx());
    const SolutionState u = take_step(e, make_exact_start(from, to_ball(0)), to, 100);
    const SolutionState v = take_step(e, make_exact_start(from, to_ball(1)), to, 100);
    const Real expected =
        log(abs((u.value * v.value).ball() * (v.log_derivative.ball() - u.log_derivative.ball())));
    BOOST_TEST(
        (expected.is_finite() &&
         log_wronskian_ratio(LowPrecisionEquation(e), SingleLimbBall(from), SingleLimbBall(to))
             .overlaps(expected)));
  }
}

// With p = x and Delta = x^2, the Wronskian is 1 / x.
BOOST_AUTO_TEST_CASE(abels_formula_keeps_the_remainder_of_a_short_step) {
  Equation e = make_zero_equation(0);
  e.p1 = Complex(1, 512);
  const Real to = 1 + power_of_two(-18).at(512);
  const Real ratio = log_wronskian_ratio(LowPrecisionEquation(e), SingleLimbBall(1, 0),
                                         SingleLimbBall(Complex(to)));
  BOOST_TEST((ratio.contains(-log(to)) && approx_log2(ratio.radius()) < -50));
}

// y = exp(c x) solves x (x + 1) y'' - c x (x + 1) y' = 0.
BOOST_AUTO_TEST_CASE(step_bounds_exponential_growth) {
  Equation e = make_zero_equation(1);
  e.p1 = e.p2 = Complex(-40, 256);
  const SolutionState constant{
      to_ball(4), {Complex(1, 256), Real(0, 2)}, {Complex(0, 256), power_of_two(-70)}};
  const SolutionState end = take_step(e, constant, to_ball(5), 100);
  // The solution with derivative 2^-70 is 1 + 2^-70 (exp(40 (x - 4)) - 1) / 40.
  const Complex derivative = ldexp(exp(Complex(40, 256)), -70);
  const Complex value = 1 + (derivative - power_of_two(-70)) / 40;
  BOOST_TEST(end.value.ball().contains(value));
  BOOST_TEST(end.log_derivative.ball().contains(derivative / value));
  BOOST_TEST(is_certainly_less(end.log_derivative.radius, abs(derivative) * 2));
  BOOST_TEST(end.log_derivative.ball().contains(-derivative / (2 - value)));
}

// The polynomial is P = 1, so the entire change of the solution is the step's error.
BOOST_AUTO_TEST_CASE(step_bounds_the_truncation_error) {
  struct Case {
    double from, to, p2;
  };
  for (const auto [from, to, p2] :
       {Case{1000, 1001, -40}, {1, 1.0625, 0}, {1000, 1100, 0}, {1, 0.03125, 0}}) {
    Equation wide = make_zero_equation(0);
    wide.p2 = to_ball(p2).at(512);
    Equation member = wide;
    member.q0 = Complex(power_of_two(-90)).at(512);
    wide.q0 = wide.q0.real().inflated(power_of_two(-90));
    const SolutionState start = make_exact_start(to_ball(from), to_ball(0));
    const SolutionState coarse = take_step(wide, start, to_ball(to), 200);
    BOOST_TEST(coarse.is_finite());
    SolutionState fine = start;
    for (int i = 1; i <= 32; ++i)
      fine = take_step(member, fine, to_ball(from + (to - from) * i / 32), 200);
    BOOST_TEST(are_consistent(coarse, fine));
  }
}

// Straight lines solve y'' = 0. With y'/y = -0.1, y falls to a fifth, which amplifies y'/y.
BOOST_AUTO_TEST_CASE(step_propagates_a_wide_log_derivative_disc) {
  const Equation e = make_zero_equation(0);
  SolutionState start = make_exact_start(to_ball(100), to_ball(-0.09375));
  start.log_derivative.radius = power_of_two(-7);
  start.value.radius = power_of_two(-3);
  const SolutionState end = take_step(e, start, to_ball(108), 100);
  const Complex log_derivative = to_ball(-0.1015625), factor = 1 + 8 * log_derivative;
  BOOST_TEST(end.is_finite());
  BOOST_TEST(disc_contains(end.log_derivative, log_derivative / factor));
  BOOST_TEST(disc_contains(end.value, factor * 7 / 8));
}

BOOST_AUTO_TEST_CASE(step_is_valid_for_every_endpoint_in_a_ball) {
  const Real input_radius = power_of_two(-20);
  const SolutionState start = make_exact_start(to_ball(100), to_ball(1));
  const SolutionState end =
      take_step(make_zero_equation(0), start, to_ball(101).inflated(input_radius), 100);
  BOOST_TEST(disc_contains(end.value, to_ball(2) + Complex(input_radius, input_radius)));
  BOOST_TEST(approx_log2(end.value.radius) < -17);
}

BOOST_AUTO_TEST_CASE(shortened_midpoint_encloses_the_input) {
  const Complex z = to_ball({3, 1}).at(512) + power_of_two(-300);
  BOOST_TEST((shorten_midpoint(z, 300).contains(z) &&
              to_ball({3, 1}).contains(shorten_midpoint(z, 300).midpoint())));
  BOOST_TEST(z.contains(shorten_midpoint(z, 400)));
}

BOOST_AUTO_TEST_CASE(step_contains_every_solution_and_equation_in_its_balls) {
  auto generator = make_seeded_generator();
  for (int trial = 0; trial < select_by_effort(10, 200, 5000); ++trial) {
    const RandomPoint p(generator);
    const auto x =
        std::polar(std::exp(draw_uniform(generator, -2, 2.5)), draw_uniform(generator, -1.5, 1.5));
    const Complex from = to_ball(x);
    const Complex to = to_ball(
        x * (1.0 + std::polar(draw_uniform(generator, 0.01, 0.3), draw_uniform(generator, -3, 3))));
    const Complex log_derivative =
        to_ball({draw_uniform(generator, -2, 2), draw_uniform(generator, -2, 2)});
    const SolutionState start = make_exact_start(from, log_derivative);
    const SolutionState coarse = take_step(p.outgoing(), start, to, 10);
    BOOST_TEST(coarse.is_finite());
    BOOST_TEST(are_consistent(coarse, take_step(p.outgoing(), start, to, 300)));
    BOOST_TEST(are_consistent(take_step(p.inflate(40).outgoing(), start, to, 100),
                              take_step(p.corner(40, generator).outgoing(), start, to, 100)));

    SolutionState inflated_start = start;
    inflated_start.log_derivative.radius = power_of_two(-50);
    const Complex edge = log_derivative.at(512) +
                         ldexp(to_ball(std::polar(0.999, draw_uniform(generator, -3, 3))), -50);
    BOOST_TEST(are_consistent(take_step(p.outgoing(), inflated_start, to, 100),
                              take_step(p.outgoing(), make_exact_start(from, edge), to, 100)));
  }
}

BOOST_AUTO_TEST_CASE(adjusted_step_end_is_close_and_shortens_a_factor) {
  auto generator = make_seeded_generator();
  const Equation e = RandomPoint(generator).outgoing();
  const Complex from = to_ball({3, 4}), to = to_ball({2, 2.5});
  const Complex end = adjust_step_end(e, from, to);
  BOOST_TEST((acb_is_exact(end.raw()) != 0 && approx_log2(end - to) < -28));
  const Complex b2 = e.p2 * pow(end - from, 3) / e.delta(from);
  const auto scale_to_integer = [](const Real& x) {
    return ldexp(x, 64).inflated(power_of_two(-400));
  };
  BOOST_TEST((arb_contains_int(scale_to_integer(b2.real()).raw()) != 0 &&
              arb_contains_int(scale_to_integer(b2.imag()).raw()) != 0));

  const SolutionState start = make_exact_start(from, to_ball(1));
  const SolutionState by_end = take_step(e, take_step(e, start, end, 300), to_ball({2, 2}), 300);
  BOOST_TEST(are_consistent(take_step(e, start, to_ball({2, 2}), 300), by_end));
  BOOST_TEST(approx_log2(by_end.log_derivative.radius) < -280);
}

BOOST_AUTO_TEST_CASE(step_rejects_input_that_violates_a_hypothesis) {
  const Equation e = make_zero_equation(1);
  const Complex log_derivative(1, 64);
  BOOST_TEST(
      take_step(e, make_exact_start(to_ball(1), log_derivative), to_ball(1.5), 30).is_finite());
  BOOST_TEST(!compute_real_bounds(e, to_ball(1), to_ball(2.5)).growth.is_finite());
  BOOST_TEST(!compute_real_bounds(e, to_ball({-1, 0.1}), to_ball({-1, 0.3})).growth.is_finite());
  BOOST_TEST(
      !take_step(e, make_exact_start(to_ball(1), log_derivative), to_ball(-0.5), 30).is_finite());
  BOOST_TEST(!take_step(e, make_exact_start(to_ball(1), make_indeterminate()), to_ball(1.5), 30)
                  .is_finite());
  Equation steep = e;
  steep.p2 = to_ball(-1e9);
  BOOST_TEST(!take_step(steep, make_exact_start(to_ball(1), log_derivative), to_ball(1.5), 30)
                  .is_finite());
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::wronskian_tests
