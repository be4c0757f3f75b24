#include "kerrball/analytic/expression.hpp"

#include <array>
#include <string>
#include <utility>

#include <boost/test/unit_test.hpp>

#include "kerrball/analytic/expression_limit.hpp"
#include "kerrball/ball/bounds.hpp"
#include "kerrball/ball/decimal.hpp"
#include "kerrball/support/errors.hpp"
#include "tests/harness/assertions.hpp"

namespace kerrball::testing::expression_tests {
namespace {

constexpr Precision bits = 200;

Expression parse_text(const std::string& text) {
  static constexpr std::array<std::string_view, 3> names = {"z", "t", "r"};
  return Expression::parse(text, names);
}

Complex evaluate_text(const std::string& text, const Complex& z = Complex(3, bits)) {
  return parse_text(text).evaluate(std::array{z}, bits);
}

Complex make_box(double re, double im, double radius) {
  return Complex::from_double({re, im}, bits).inflated(Real::from_double(radius, bits));
}

bool is_holomorphic(const std::string& text, const Complex& z) {
  return parse_text(text).evaluate_holomorphic(std::array{z}, bits).is_finite();
}

/// The limit as t -> 0+, with z = 3 and r = 2 / t.
Complex compute_limit(const std::string& text) {
  const std::array<LeadingTerm, 3> terms = {
      {{Real(3, bits), 0}, {Real(1, bits), 1}, {Real(2, bits), -1}}};
  return evaluate_limit(parse_text(text), terms, bits);
}

using TextPairs = std::initializer_list<std::pair<const char*, const char*>>;

}  // namespace

BOOST_AUTO_TEST_SUITE(expression)

BOOST_AUTO_TEST_CASE(follows_precedence_and_associativity) {
  for (const auto& [text, expected] : TextPairs{{"-z^2", "-9"},
                                                {"2^z^2", "512"},
                                                {"2^-z", "1/8"},
                                                {"(-z)^2", "9"},
                                                {"1-z-1", "-3"},
                                                {"12/z/2", "2"},
                                                {"1/2*z", "3/2"},
                                                {" 1 +\t2 * z\n", "7"},
                                                {"2*-z", "-6"},
                                                {"+z--z", "6"},
                                                {".5e1+1.E-1", "5.1"},
                                                {"i^2", "-1"},
                                                {"(-z)^(0.1*30)", "-27"},
                                                {"exp(i*pi)", "-1"},
                                                {"sqrt(-4)*i", "-2"},
                                                {"log (exp(z))", "3"},
                                                {"sin(pi/6)+cos(pi)", "-1/2"},
                                                {"sinh(log(z))", "4/3"},
                                                {"cosh(log(z))", "5/3"},
                                                {"tanh(log(z))", "4/5"},
                                                {"(z-3)^(1/3)", "0"}}) {
    const Complex value = evaluate_text(text);
    BOOST_TEST(value.contains(Real(Rational::parse(expected), 2 * bits)), text);
    BOOST_TEST(has_digits(value, 50), text);
  }
}

BOOST_AUTO_TEST_CASE(reports_error_positions) {
  for (const auto& [text, expected] : TextPairs{{"", "position 1"},
                                                {"1 + ", "position 5"},
                                                {"(1 + z", "position 7"},
                                                {"1 + z)", "position 6"},
                                                {"2 z", "position 3"},
                                                {"z**2", "expected ^ for a power"},
                                                {"1e", "position 2"},
                                                {"1 + y", "position 5"},
                                                {"1 + y", "unknown name 'y'"},
                                                {"2*tan(z)", "unknown function 'tan'"},
                                                {"exp z", "expected '(' after exp"},
                                                {"exp()", "position 5"},
                                                {"z+1e999999", "position 3"},
                                                {"2*\xcf\x83", "position 3"}}) {
    const std::string_view fragment = expected;
    CHECK_THROWS_WITH(parse_text(text), BadInput, fragment);
  }
}

BOOST_AUTO_TEST_CASE(enforces_limits) {
  const auto nest = [](int depth) {
    return std::string(depth, '(') + "z" + std::string(depth, ')');
  };
  BOOST_TEST(evaluate_text(nest(Expression::max_depth)).contains(Complex(3, bits)));
  CHECK_THROWS_WITH(parse_text(nest(Expression::max_depth + 1)), BadInput, "nesting depth");
  CHECK_THROWS_WITH(parse_text(std::string(5000, '-') + "1"), BadInput, "nesting depth");
  std::string sum = "z";
  while (sum.size() + 2 <= Expression::max_length) sum += "+z";
  BOOST_TEST(evaluate_text(sum).contains(Complex(15000, bits)));
  CHECK_THROWS_WITH(parse_text(sum + "+z"), BadInput, "limit of 10000");
  BOOST_TEST(!evaluate_text("9^9^9^9^9").is_finite());
}

BOOST_AUTO_TEST_CASE(exposes_the_tree) {
  const Expression parsed = parse_text("r^(1/2 + 1) - z");
  BOOST_TEST((parsed.depends_on(0) && !parsed.depends_on(1) && parsed.depends_on(2)));
  const Expression::Node& power = parsed.nodes()[parsed.nodes().back().left];
  BOOST_TEST((power.operation == Expression::Operation::power));
  BOOST_TEST((parsed.nodes()[power.right].exact == Rational(3, 2)));
}

BOOST_AUTO_TEST_CASE(propagates_undefined_values) {
  for (const char* text :
       {"1/(z-3)", "0*log(z-3)", "(1/0)^0", "sin(1/(z-3))", "0^-1", "tanh(i*pi/2)"})
    BOOST_TEST(!evaluate_text(text).is_finite(), text);
}

BOOST_AUTO_TEST_CASE(rejects_cuts_and_poles) {
  for (const char* text : {"log(z)", "sqrt(z)", "z^0.3", "z^z", "z^i", "0*sqrt(z)"}) {
    BOOST_TEST(!is_holomorphic(text, make_box(-1, 0, 0.1)), text);
    BOOST_TEST(!is_holomorphic(text, make_box(-1, 0, 0)), text);
    BOOST_TEST(!is_holomorphic(text, make_box(0, 0, 0.1)), text);
    BOOST_TEST(is_holomorphic(text, make_box(-1, 0.2, 0.1)), text);
  }
  BOOST_TEST(!is_holomorphic("z^-2", make_box(0, 0, 0.1)));
  BOOST_TEST(!is_holomorphic("tanh(z)", make_box(0, 1.6, 0.1)));
  for (const char* text : {"z^-2", "z^(6/3)", "sqrt(-2)*z", "(-2)^z"})
    BOOST_TEST(is_holomorphic(text, make_box(-1, 0, 0.1)), text);
}

BOOST_AUTO_TEST_CASE(computes_limits) {
  for (const auto& [text, expected] : TextPairs{{"z/r", "0"},
                                                {"(r-2)/(3*r+1)", "1/3"},
                                                {"t*r", "2"},
                                                {"sqrt(r^2+1)/r", "1"},
                                                {"exp(-(r-10)^2)*r^8*cos(r)", "0"},
                                                {"exp(-(r+2*log(r))^2+i*r)", "0"},
                                                {"1+1/cosh(r-10)^2", "1"},
                                                {"tanh(1-r)", "-1"},
                                                {"sin(3*t)/t", "3"},
                                                {"2^-r", "0"},
                                                {"t*log(t)", "0"},
                                                {"1/(1+exp(r))", "0"}}) {
    const Complex limit = compute_limit(text);
    BOOST_TEST(limit.contains(Real(Rational::parse(expected), 2 * bits)), text);
    BOOST_TEST(has_digits(limit, 50), text);
  }
  for (const char* text : {"r", "log(t)", "sin(r)", "exp(i*r)", "sin(i*r)/r", "exp(r)/r^9",
                           "1/sin(r)", "exp(r)*exp(-r/2)", "sqrt(-1+i*t*sin(r))", "tanh(i*r)/r",
                           "1/(r-r)", "sin(sqrt(-r))/r", "exp(r^2-r^2+r)/r"})
    BOOST_TEST(!compute_limit(text).is_finite(), text);
}

BOOST_AUTO_TEST_CASE(limits_agree_with_values_near_zero) {
  std::mt19937_64 generator = make_seeded_generator();
  const auto draw = [&](const auto& choices) {
    return std::string(choices[draw_integer(generator, 0, std::ssize(choices) - 1)]);
  };
  const auto draw_text = [&](const auto& self, int depth) -> std::string {
    if (depth == 0) return draw(std::array{"r", "t", "z", "i", "r", "-2", "(1+t)"});
    if (draw_integer(generator, 0, 1) == 0) {
      return draw(std::array{"exp", "log", "sqrt", "sin", "cos", "sinh", "cosh", "tanh", "-"}) +
             "(" + self(self, depth - 1) + ")";
    }
    const std::string left = self(self, depth - 1);
    const std::string operation = draw(std::array{")+(", ")-(", ")*(", ")/(", ")/(", ")^("});
    return "(" + left + operation + self(self, depth - 1) + ")";
  };
  const Complex t = ldexp(Complex(1, 2000), -400);
  int compared_count = 0;
  for (int trial = 0; trial < select_by_effort(300, 2000, 50000); ++trial) {
    const std::string text = draw_text(draw_text, 1 + trial % 3);
    const Complex limit = compute_limit(text);
    if (!limit.is_finite()) continue;
    const Complex value = parse_text(text).evaluate(std::array{Complex(3, 2000), t, 2 / t}, 2000);
    if (!value.is_finite()) continue;
    ++compared_count;
    BOOST_TEST(limit.inflated(ldexp(1 + upper_abs(limit), -20)).overlaps(value), text);
  }
  BOOST_TEST(compared_count > 100);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::expression_tests
