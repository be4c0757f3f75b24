#include "kerrball/analytic/krawczyk.hpp"

#include <functional>

#include <boost/test/unit_test.hpp>

#include "kerrball/analytic/newton.hpp"
#include "kerrball/ball/bounds.hpp"
#include "kerrball/ball/decimal.hpp"
#include "kerrball/modes/root.hpp"
#include "kerrball/support/errors.hpp"
#include "tests/harness/assertions.hpp"
#include "tests/harness/random_balls.hpp"

namespace kerrball::testing::leaver_tests {
namespace {

using Formula = std::function<Complex(const Complex&, const Complex&)>;

/// A formula that loses `loss` bits, at points and on balls alike.
class LossyFormula : public AnalyticFunction {
 public:
  explicit LossyFormula(Formula formula, long loss = 0)
      : formula_(std::move(formula)), loss_(loss) {}

  Complex enclose(const Complex& x, const Complex& y, Precision bits) const override {
    const Complex value = formula_(x.at(bits + 20), y.at(bits + 20));
    return loss_ == 0 ? value : value.inflated(ldexp(value.radius() + power_of_two(-bits), loss_));
  }
  double approx_cost(Precision /*bits*/) const override { return 0.01; }

 private:
  Formula formula_;
  long loss_;
};

using OneVariable = std::function<Complex(const Complex&)>;

/// At points it is `formula`; on wide balls it claims to vary by `bound`.
AnalyticFormula make_formula_with_variation(const Formula& formula, const Real& bound) {
  return AnalyticFormula([=](const Complex& x, const Complex& y, Precision) {
    if (is_certainly_positive(x.radius()) && is_certainly_positive(y.radius())) {
      return Complex(Real().inflated(bound));
    }
    return formula(x, y);
  });
}

Variation enclose_variation(const AnalyticFunction& f, const ComplexPair& x, long radius_bits,
                            const Scale& scale = {}) {
  return Variation::enclose(f, x, scale, radius_bits, reference_precision).value();
}

Differences compute_differences(const AnalyticFunction& f, const ComplexPair& x, long step_bits,
                                const Scale& scale = {}) {
  return {f, x, scale, step_bits, reference_precision};
}

/// Krawczyk's test of (f(x), y) about (x, 0), given that f varies by at most `bound` within
/// 2^-radius_bits.
struct Trial {
  Trial(const OneVariable& f, const Complex& x, long step_bits, long radius_bits, const Real& bound)
      : first(make_formula_with_variation([f](const Complex& u, const Complex&) { return f(u); },
                                          bound)),
        point{x, Complex(0, reference_precision)},
        rows{compute_differences(first, point, step_bits),
             compute_differences(second, point, step_bits)},
        variations{enclose_variation(first, point, radius_bits),
                   enclose_variation(second, point, -20)},
        proof(Contraction::prove(rows, variations, ApproxInverse(rows))) {}

  std::optional<Zero> enclose_zero_from(const Complex& x) const {
    if (!proof) return std::nullopt;
    return proof->enclose_zero({first, {x, {}}, reference_precision},
                               {second, {x, {}}, reference_precision});
  }

  AnalyticFormula first;
  AnalyticFormula second{[](const Complex&, const Complex& y, Precision) { return y; }};
  ComplexPair point;
  Linearisation rows;
  std::array<Variation, 2> variations;
  std::optional<Contraction> proof;
};

Complex identity(const Complex& x) { return x; }

Complex to_exact_ball(double x) { return Complex::from_double(x, reference_precision); }

ComplexPair find_root_near(double x, const LossyFormula& first, long digits,
                           double search_radius = 0.1) {
  const LossyFormula second([](const Complex& u, const Complex& v) { return v - 1000 * sqr(u); });
  return find_root(first, second,
                   {to_exact_ball(x), to_exact_ball(1000 * x * x), search_radius, 1e4}, digits)
      .balls();
}

}  // namespace

BOOST_AUTO_TEST_SUITE(krawczyk)

// Cauchy's estimate is nearly sharp for x + c x^2, whose zeros are 0 and -1/c.
BOOST_AUTO_TEST_CASE(accepted_enclosure_contains_known_zero) {
  auto generator = make_seeded_generator();
  int accepted = 0;
  const int trials = select_by_effort(300, 3000, 30000);
  for (int trial = 0; trial < trials; ++trial) {
    const Complex c = draw_point(generator, 300);
    const auto f = [&](const Complex& x) { return x + c * sqr(x); };
    const Complex x = ldexp(draw_point(generator, 1), -draw_integer(generator, 6, 24));
    const auto zero = Trial(f, x, draw_integer(generator, 6, 30), 0, abs(1 + 2 * c * x) + abs(c))
                          .enclose_zero_from(x);
    if (!zero) continue;
    ++accepted;
    BOOST_REQUIRE(zero->balls()[0].contains_zero() != zero->balls()[0].contains(-1 / c));
  }
  BOOST_TEST(accepted > trials / 5);
  BOOST_TEST(accepted < trials);
}

BOOST_AUTO_TEST_CASE(differences_and_variations_are_enclosures) {
  const ComplexPair x = {to_exact_ball(1), to_exact_ball(2)};
  const Real error_radius = power_of_two(-20);
  const AnalyticFormula f([&](const Complex& u, const Complex& v, Precision) {
    return (3 * u + 5 * v).inflated(error_radius);
  });
  // Two values, each with an error of error_radius, over a step of 2^-10.
  const Differences found = compute_differences(f, x, 10, {0, 2});
  BOOST_TEST(found.value().ball().contains(to_exact_ball(13).inflated(error_radius)));
  BOOST_TEST(found.quotients()[0].contains(to_exact_ball(3).inflated(ldexp(error_radius, 11))));
  BOOST_TEST(found.quotients()[1].contains(to_exact_ball(20).inflated(ldexp(error_radius, 11))));
  // On the polydisc of radius 1/8, f ranges over a disc of radius 1.
  const double bound = enclose_variation(f, x, 3).bound().approx();
  BOOST_TEST((bound >= 1 && bound < 1.5));
  BOOST_TEST(enclose_variation(f, x, 3, {0, 2}).bound().approx() >= 23.0 / 8);

  const AnalyticFormula pole(
      [](const Complex&, const Complex& v, Precision) { return 1 / (v - to_exact_ball(2.125)); });
  BOOST_TEST(!Variation::enclose(pole, x, {}, 3, 64).has_value());
  BOOST_TEST(Variation::enclose(pole, x, {}, 4, 64).has_value());
}

BOOST_AUTO_TEST_CASE(rate_and_error_satisfy_proof_bounds) {
  auto generator = make_seeded_generator();
  const auto draw_affine_function = [&] {
    const Complex a = draw_point(generator, 1), b = draw_point(generator, 1),
                  c = ldexp(draw_point(generator, 1), -20);
    return make_formula_with_variation(
        [=](const Complex& x, const Complex& y) { return a * x + b * y + c; },
        abs(draw_point(generator, 1)));
  };
  int accepted = 0;
  const int trials = select_by_effort(100, 1000, 10000);
  for (int trial = 0; trial < trials; ++trial) {
    const AnalyticFormula f0 = draw_affine_function(), f1 = draw_affine_function();
    const ComplexPair x{to_exact_ball(0), to_exact_ball(0)};
    const long step_bits = draw_integer(generator, 14, 24);
    const Scale scale{draw_integer(generator, 0, 2), draw_integer(generator, 0, 2)};
    const Linearisation f{compute_differences(f0, x, step_bits, scale),
                          compute_differences(f1, x, step_bits, scale)};
    const std::array variations{enclose_variation(f0, x, draw_integer(generator, 0, 5), scale),
                                enclose_variation(f1, x, draw_integer(generator, 0, 5), scale)};
    const ApproxInverse y(f);
    const auto proof = Contraction::prove(f, variations, y);
    const auto zero = proof ? proof->enclose_zero(f[0].value(), f[1].value()) : std::nullopt;
    if (!zero) continue;
    ++accepted;
    const Real step = power_of_two(-step_bits);
    const Real q = proof->rate().to_real(), d = proof->radius().to_real();
    const ComplexPair correction = y * ComplexPair{f[0].value().ball(), f[1].value().ball()};
    BOOST_REQUIRE(is_certainly_at_most(step, d));
    for (int i = 0; i < 2; ++i) {
      Real row_sum;
      for (int k = 0; k < 2; ++k) {
        const Real curvature =
            ldexp(variations[k].bound().to_real(), 2 * variations[k].radius_bits());
        row_sum += 2 * abs(y.entry(i, k)) * 12 * curvature * (d + step);
      }
      BOOST_REQUIRE(!is_certainly_less(q, row_sum));
      const Real error = max(abs(correction[0]), abs(correction[1])) * q / (1 - q);
      BOOST_REQUIRE(!is_certainly_less(zero->balls()[i].real().radius(), ldexp(error, scale[i])));
    }
  }
  BOOST_TEST(accepted > trials / 2);
}

BOOST_AUTO_TEST_CASE(the_inclusion_is_decided_at_its_threshold) {
  // For f(x) = x at x = 2^-10, d is about 2^-9 and q about 24 bound d; q < 1/2 is needed.
  const auto is_accepted = [](long bound) {
    return Trial(identity, to_exact_ball(0x1p-10), 40, 0, Real(bound, 64)).proof.has_value();
  };
  BOOST_TEST(is_accepted(10));
  BOOST_TEST(!is_accepted(11));
}

BOOST_AUTO_TEST_CASE(rejects_points_outside_polydiscs) {
  BOOST_TEST(!Trial(identity, to_exact_ball(0x1.1p-12), 40, 10, Real()).proof.has_value());
  const Complex near = to_exact_ball(0x1p-15);
  const auto inflate_at_negative_point = [&](const Complex& x) {
    return x.contains(-near) ? x.inflated(power_of_two(-8)) : x;
  };
  const Trial trial(inflate_at_negative_point, to_exact_ball(0x1p-14), 40, 10, Real());
  BOOST_TEST(trial.enclose_zero_from(near).has_value());
  BOOST_TEST(!trial.enclose_zero_from(to_exact_ball(0.5)).has_value());
  BOOST_TEST(!trial.enclose_zero_from(-near).has_value());
}

BOOST_AUTO_TEST_CASE(rejects_mismatched_function_point_or_scale) {
  const Trial t(identity, to_exact_ball(0x1p-14), 40, 10, Real()),
      other(identity, t.point[0], 40, 10, Real());
  const ComplexPair nearby_point{to_exact_ball(0x1p-15), to_exact_ball(0)},
      far{to_exact_ball(0x1p-11), to_exact_ball(0)};
  const auto is_accepted = [&](const Differences& second, const Variation& first) {
    return Contraction::prove({t.rows[0], second}, {first, t.variations[1]}, ApproxInverse(t.rows))
        .has_value();
  };
  BOOST_TEST(is_accepted(t.rows[1], enclose_variation(t.first, nearby_point, 10)));
  BOOST_TEST(!is_accepted(t.rows[1], enclose_variation(t.first, far, 10)));
  BOOST_TEST(!is_accepted(t.rows[1], other.variations[0]));
  BOOST_TEST(!is_accepted(t.rows[1], enclose_variation(t.first, t.point, 10, {-1, 0})));
  BOOST_TEST(!is_accepted(compute_differences(t.second, nearby_point, 40), t.variations[0]));
  BOOST_TEST(!is_accepted(compute_differences(t.second, t.point, 39), t.variations[0]));
  BOOST_TEST(!is_accepted(compute_differences(t.second, t.point, 40, {1, 0}), t.variations[0]));

  BOOST_TEST(!t.proof->enclose_zero(other.rows[0].value(), t.rows[1].value()).has_value());
  BOOST_TEST(!t.proof->enclose_zero(t.rows[0].value(), {t.second, nearby_point, 64}).has_value());
  const Zero zero = t.enclose_zero_from(t.point[0]).value();
  BOOST_TEST(zero.is_zero_of(t.first, t.second));
  BOOST_TEST(!zero.is_zero_of(other.first, t.second));
}

BOOST_AUTO_TEST_CASE(rejects_insufficient_precision) {
  const auto inflated = [](long bits) {
    const auto f = [&](const Complex& x) { return x.inflated(power_of_two(-bits)); };
    return Trial(f, to_exact_ball(0x1p-30), 30, 0, Real(1, 64)).proof.has_value();
  };
  BOOST_TEST(inflated(40));
  BOOST_TEST(!inflated(31));
}

BOOST_AUTO_TEST_CASE(approximate_jacobian_needs_one_test) {
  int values = 0;
  const AnalyticFormula f0([&](const Complex& x, const Complex&, Precision bits) {
    ++values;
    return sqr(x.at(bits + 20)) - 2;
  });
  const AnalyticFormula f1(
      [](const Complex& x, const Complex& y, Precision bits) { return y.at(bits + 20) - 8 * x; });
  const double root = std::sqrt(2.0);
  const Zero zero = find_zero(
      f0, f1,
      {.guess = {to_exact_ball(root), to_exact_ball(8 * root)},
       .bits = digits_to_bits(30),
       .is_tight =
           [](const ComplexPair& z) { return has_digits(z[0], 30) && has_digits(z[1], 30); },
       .approx_jacobian = {{{{to_exact_ball(2 * root), to_exact_ball(0)},
                             {to_exact_ball(-8), to_exact_ball(1)}}}}});
  BOOST_TEST(zero.balls()[1].contains(8 * sqrt(to_exact_ball(2))));
  BOOST_TEST(values == 5);  // the variation, a chord step and the differences
}

BOOST_AUTO_TEST_CASE(finds_root_with_overestimated_enclosures) {
  const Formula f = [](const Complex& x, const Complex& y) {
    return exp(x) + y / 1000 - sqr(x) - 2;
  };
  for (const auto& [loss, digits] : {std::pair{0L, 1L}, {0, 10000}, {40, 30}, {900, 30}}) {
    const ComplexPair root = find_root_near(0.69, LossyFormula(f, loss), digits);
    BOOST_TEST(root[0].contains(log(Complex(2, 40000))));
    BOOST_TEST((has_digits(root[0], digits) && has_digits(root[1], digits)));
  }
}

BOOST_AUTO_TEST_CASE(both_variables_must_reach_the_digits) {
  for (const int inflated : {0, 1}) {
    const auto make_affine_function = [=](int i) {
      return [=](const Complex& x, const Complex& y) {
        return ((i == 0 ? x : y) - 1).inflated(power_of_two(i == inflated ? -70 : -300));
      };
    };
    const ModeGuess guess{to_exact_ball(1.001), to_exact_ball(1.001), 0.1, 0.1};
    BOOST_CHECK_NO_THROW(find_root(LossyFormula(make_affine_function(0)),
                                   LossyFormula(make_affine_function(1)), guess, 17));
    CHECK_THROWS_WITH(find_root(LossyFormula(make_affine_function(0)),
                                LossyFormula(make_affine_function(1)), guess, 21),
                      Unproved, "a zero exists, but its enclosure");
  }
}

BOOST_AUTO_TEST_CASE(separates_close_roots) {
  const LossyFormula pair(
      [](const Complex& x, const Complex&) { return (x - 1) * (x - 1 - 1 / to_exact_ball(1e9)); });
  BOOST_TEST(find_root_near(1 - 1e-10, pair, 30)[0].contains(to_exact_ball(1)));
  BOOST_TEST(find_root_near(1 + 11e-10, pair, 30)[0].contains(1 + 1 / to_exact_ball(1e9)));
}

BOOST_AUTO_TEST_CASE(rejects_without_simple_zero_in_search_radius) {
  const std::vector<std::pair<Formula, const char*>> cases = {
      {[](const Complex& x, const Complex&) { return sqr(x - 1); }, "does not converge"},
      {[](const Complex& x, const Complex&) { return 1 / (x - 1); }, "outside the search radius"},
      {[](const Complex& x, const Complex&) { return exp(x); }, "outside the search radius"},
      {[](const Complex& x, const Complex&) { return x - to_exact_ball(1.2); },
       "outside the search radius"},
      {[](const Complex& x, const Complex&) { return (x - 1).inflated(power_of_two(-70)); },
       "within the work budget"},
      {[](const Complex& x, const Complex&) {
         return (x - 1).contains_zero() ? make_indeterminate() : x - 1;
       },
       "within the work budget"},
      {[](const Complex&, const Complex&) { return Complex(); }, "within the work budget"},
      {[](const Complex&, const Complex&) { return make_indeterminate(); },
       "within the work budget"}};
  for (const auto& test_case : cases) {
    CHECK_THROWS_WITH(find_root_near(1.001, LossyFormula(test_case.first), 30), Unproved,
                      test_case.second);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::leaver_tests
