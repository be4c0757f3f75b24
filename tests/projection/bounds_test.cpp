// Each bound of the proof, compared with point values.
#include <cmath>
#include <numbers>
#include <vector>

#include "kerrball/projection/formula_values.hpp"
#include "kerrball/projection/integral.hpp"
#include "kerrball/projection/pole_bound.hpp"
#include "kerrball/projection/solution_bounds.hpp"
#include "kerrball/support/errors.hpp"
#include "tests/projection/helpers.hpp"

namespace kerrball::testing::projection_tests {
namespace {

using namespace projection;

const std::vector<std::string> sample_expressions = {"r^3/Delta",
                                                     "exp(-r)*r^2+1",
                                                     "exp(-(r-6)^2)-exp(-(r-7)^2)*r",
                                                     "1/cosh(r-4)^2",
                                                     "sqrt(r^2+1)",
                                                     "log(r)*sigma",
                                                     "r^pi",
                                                     "r^(i-2)+tanh(r)",
                                                     "sin(r/5)*cos(x*r)",
                                                     "sinh(r/9)/r",
                                                     "exp(sqrt(r))",
                                                     "exp(-sqrt(r))",
                                                     "1/(1-sigma)^2+x",
                                                     "exp(Delta)/Delta",
                                                     "(r^2-2*r+a^2)/Delta^3",
                                                     "2^sigma"};

FormulaSet translate_text(const std::string& text) {
  FormulaGraph graph(Spin::parse("0.7"), Gauge::radial, 200);
  return graph.extract({graph.translate(parse_kerr_expression(text))});
}

/// Evaluates the expression without the graph.
Complex evaluate_text(const std::string& text, const Complex& offset, const Complex& cosine) {
  const Spin a = Spin::parse("0.7");
  const Real r_plus = 1 + sqrt(Real(Rational(51, 100), 200));
  return parse_kerr_expression(text).evaluate(
      compute_kerr_variables(a, Gauge::radial, r_plus / (offset + r_plus), cosine), 200);
}

double draw_fraction(std::mt19937_64& generator) {
  return static_cast<double>(draw_integer(generator, 1, 999)) / 1000;
}

Complex integrate_text(const std::string& text, const Contour& contour, long bits) {
  return integrate_formulas(get_fundamental_mode(), Gauge::radial, WeightKind::shift,
                            translate_text(text), contour, {bits, 100})[0]
      .value;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(response_bounds)

BOOST_AUTO_TEST_CASE(growth_bounds_exceed_point_values) {
  auto generator = make_seeded_generator();
  const Complex cosine = Complex::from_double(0.125, 200);
  for (const std::string& text : sample_expressions) {
    int bound_count = 0;
    for (const double angle : {0.0, 0.5, -1.2, 2.3}) {
      const auto bound =
          bound_growth(translate_text(text), Real(64, 64), std::polar(1.0, angle), cosine)[0];
      if (!bound) continue;
      ++bound_count;
      for (int trial = 0; trial < 12; ++trial) {
        const Complex x = Complex::from_double(
            std::polar(64 / draw_fraction(generator), angle * draw_fraction(generator)), 200);
        const Real limit =
            bound->coefficient * exp(bound->order * log(abs(x)) + bound->rate * abs(x));
        BOOST_TEST(!is_certainly_less(limit, abs(evaluate_text(text, x, cosine))), text);
      }
    }
    BOOST_TEST((bound_count > 0) == (text != "exp(Delta)/Delta"), text);
  }
}

BOOST_AUTO_TEST_CASE(sectors_with_singularities_have_no_growth_bound) {
  for (const char* text :
       {"1/cosh(r)", "tanh(r)", "sqrt(r^2+1)", "log(-r)", "1/(r-100*i)", "1/sin(r)", "exp(-r^2)"})
    BOOST_TEST(!bound_growth(translate_text(text), Real(64, 64), {-0.2, 1}, {0, 64})[0], text);
}

BOOST_AUTO_TEST_CASE(pole_bounds_contain_point_values) {
  auto generator = make_seeded_generator();
  for (const std::string& text : sample_expressions) {
    const PoleBound pole =
        bound_poles(translate_text(text), 0.1, SingleLimbBall::from_double(0.125))[0];
    BOOST_TEST(pole.range.is_finite(), text);
    for (int trial = 0; trial < 12; ++trial) {
      const Complex x = Complex::from_double(
          std::polar(0.1 * draw_fraction(generator), 7 * draw_fraction(generator)), 200);
      BOOST_TEST(pole.range.ball().contains(
                     evaluate_text(text, x, Complex::from_double(0.125, 200)) / pow(x, pole.order)),
                 text);
    }
  }
}

BOOST_AUTO_TEST_CASE(derivatives_match_difference_quotients) {
  const Complex x = Complex::from_double(3.25, 200), cosine = Complex::from_double(0.125, 200);
  const Real step = power_of_two(-60);
  for (const std::string& text : sample_expressions) {
    FormulaGraph graph(Spin::parse("0.7"), Gauge::radial, 200);
    const FormulaSet derivative =
        graph.extract({graph.differentiate(graph.translate(parse_kerr_expression(text)))});
    const Complex one(1, 200);
    const Complex quotient =
        (evaluate_text(text, x + step, cosine) - evaluate_text(text, x - step, cosine)) /
        (2 * step);
    BOOST_TEST(
        has_matching_digits(sum_formulas(derivative, {{{x}, {one}}}, {{{cosine}, {one}}}, 200)[0],
                            quotient, 30),
        text);
  }
}

// A contour alone does not meet the pole, and gives a finite but different integral.
BOOST_AUTO_TEST_CASE(pole_inside_the_wedge_moves_the_contour) {
  const std::string text = "1/(r-4-i)";
  const KerrEnclosure& mode = get_fundamental_mode();
  const Contour chosen =
      choose_contour(translate_text(text), mode.sector().a, mode.omega().approx());
  const Complex expected = integrate_text(text, {0.25, 9, {0.5, 0.75}, 16}, 50);
  BOOST_TEST(has_matching_digits(integrate_text(text, chosen, 50), expected, 10));
  BOOST_TEST(!integrate_text(text, {0.25, 0.625, {0, 1}, 16}, 50).overlaps(expected));
  const auto obstacle =
      find_obstacle(translate_text(text), {0.625, 0, 16, 0, std::numbers::pi / 2});
  BOOST_TEST(std::abs(obstacle.value().offset - std::complex(2.28586, 1.0)) < 1e-4);
}

// With few bits the truncation errors dominate, so a missing error term would lose containment.
BOOST_AUTO_TEST_CASE(truncated_integrals_contain_accurate_ones) {
  const std::complex<double> vertical(0, 1);
  for (const char* text : {"1", "r^6*(1+x)", "1/Delta^3", "1/(x^2+1/50)/r", "cos(9*sigma*x)"}) {
    const Complex accurate = integrate_text(text, {0.5, 1, vertical, 16}, 60);
    BOOST_TEST(acb_rel_accuracy_bits(accurate.raw()) > 35, text);
    for (const long bits : {-20, -4, 3, 12}) {
      const Complex coarse = integrate_text(text, {0.25, 2, vertical, 16}, bits);
      BOOST_TEST((coarse.is_finite() && coarse.contains(accurate)), text << ", " << bits);
    }
  }
}

BOOST_AUTO_TEST_CASE(ray_without_decay_is_rejected) {
  CHECK_THROWS_WITH(integrate_text("1", {0.5, 1, 1, 16}, 20), Unproved, "limits");
}

BOOST_AUTO_TEST_CASE(solution_bounds_exceed_point_values) {
  const KerrEnclosure& mode = get_fundamental_mode();
  const RadialWeight weight(mode, Gauge::radial, WeightKind::amplitude, 64);
  const ode::Equation outgoing =
      ode::make_outgoing_equation(mode.sector(), mode.omega(), mode.separation(), 128);
  const std::complex<double> centre(1, 3), start(1, 20);
  const Magnitude on_disc =
      bound_solution_on_disc(outgoing, weight.solve_from_infinity(centre), Magnitude(2));
  const Magnitude on_ray = weight.bound_tail_solution(start, {0, 1});
  BOOST_TEST(on_disc.approx() < 1e15);
  BOOST_TEST(on_ray.approx() < 4);
  for (int k = 0; k < 6; ++k) {
    BOOST_TEST(
        (bound_abs(weight.solve_from_infinity(centre + std::polar(2.0, 1.0 * k)).value) < on_disc));
    const ode::SolutionState far = weight.solve_from_infinity(start + std::complex(0.0, 9.0 * k));
    BOOST_TEST((bound_abs(far.value.ball() * pow(far.x, -3)) < on_ray));
  }
  BOOST_TEST(!bound_solution_on_disc(outgoing, weight.solve_from_infinity(centre), Magnitude(4))
                  .is_finite());
  BOOST_TEST(!weight.bound_tail_solution(std::conj(start), {0, -1}).is_finite());
  BOOST_TEST(!expand_regular_solution(outgoing, {1, 128}, {1, 128}, {1, 128}, 64).tail.is_finite());
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::projection_tests
