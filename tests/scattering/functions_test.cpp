// The two factors of an exact eigenfunction.
#include "kerrball/angular/harmonic.hpp"
#include "kerrball/ball/decimal.hpp"
#include "kerrball/kerr/horizons.hpp"
#include "kerrball/radial/ode/series.hpp"
#include "kerrball/scattering/angular_function.hpp"
#include "kerrball/scattering/radial_function.hpp"
#include "kerrball/scattering/radial_solutions.hpp"
#include "kerrball/study/eigenfunction/exact.hpp"
#include "tests/scattering/helpers.hpp"

namespace kerrball::testing::scattering_tests {
namespace {

std::vector<Real> parse_balls(std::initializer_list<const char*> texts) {
  std::vector<Real> balls;
  for (const char* text : texts) balls.emplace_back(Rational::parse(text), test_precision);
  return balls;
}

std::vector<Real> make_sigma_points() {
  std::vector<Real> sigma = parse_balls({"0", "1e-400", "1", "0.5", "0.5", "32/41"});
  for (int k = 1; k <= 12; ++k)
    sigma.insert(sigma.end(),
                 {power_of_two(-k).at(test_precision), 1 - power_of_two(-k).at(test_precision)});
  return sigma;
}

std::vector<Complex> evaluate_in_radial_gauge(const KerrEnclosure& mode,
                                              const std::vector<Real>& sigma, Precision bits) {
  return evaluate_radial_function(mode, outer_horizon(mode.sector().a, test_precision), sigma,
                                  bits);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(exact_functions)

BOOST_AUTO_TEST_CASE(radial_enclosures_of_typical_modes_lose_few_bits) {
  const std::vector<Real> sigma = make_sigma_points();
  for (const auto& [label, a] : {std::pair{ModeLabel{-2, 2, -2, 1}, "1"},
                                 {ModeLabel{0, 1, 0, 2}, "0"},
                                 {ModeLabel{-2, 2, 2, 0}, "0.99"},
                                 {ModeLabel{1, 3, -1, 1, Branch::mirror}, "-0.7"}}) {
    BOOST_TEST_INFO_SCOPE(describe(label) << ", a = " << a);
    const KerrEnclosure mode = prove_test_mode(label, a, 100);
    const std::vector<Complex> coarse = evaluate_in_radial_gauge(mode, sigma, 60),
                               accurate = evaluate_in_radial_gauge(mode, sigma, 300);
    for (std::size_t i = 0; i < sigma.size(); ++i) {
      BOOST_TEST(coarse[i].contains(accurate[i]), "sigma = " << sigma[i].approx());
      BOOST_TEST(has_matching_digits(coarse[i], accurate[i], 8), "sigma = " << sigma[i].approx());
      BOOST_TEST(acb_rel_accuracy_bits(accurate[i].raw()) > 230);
    }
    BOOST_TEST(has_matching_digits(accurate[0], accurate[1], 65));
    if (get_effort() == Effort::quick) break;
  }
}

// The precision determines whether a point uses a series or Taylor steps, so this compares the
// methods. `bits` is only a target; exact_eigenfunction() must reach its digits.
BOOST_AUTO_TEST_CASE(low_precision_radial_enclosures_contain_high_precision_ones) {
  std::mt19937_64 generator = make_seeded_generator();
  const std::vector<Real> sigma = make_sigma_points();
  for (int trial = 0; trial < select_by_effort(1, 8, 150); ++trial) {
    const ModeLabel label = draw_label(generator, 6, 4);
    const std::string a = trial == 0 ? "0" : trial == 1 ? "0.99999" : draw_spin(generator);
    BOOST_TEST_INFO_SCOPE(describe(label) << ", a = " << a);
    const KerrEnclosure mode = prove_test_mode(label, a, 100);
    const std::vector<Complex> coarse = evaluate_in_radial_gauge(mode, sigma, 60),
                               accurate = evaluate_in_radial_gauge(mode, sigma, 300);
    for (std::size_t i = 0; i < sigma.size(); ++i) {
      BOOST_TEST((accurate[i].is_finite() && coarse[i].contains(accurate[i])),
                 "sigma = " << sigma[i].approx());
    }
    const ExactEigenfunction phi =
        exact_eigenfunction(mode, Gauge::radial, {0, Rational(1, 64), Rational(1, 2)}, {1}, 70);
    for (int i = 0; i < 3; ++i) BOOST_TEST(has_digits(phi.value(i, 0), 70));
  }
}

BOOST_AUTO_TEST_CASE(rejects_inexact_endpoints_and_points_out_of_range) {
  const Real input_radius = power_of_two(-100);
  const std::vector<Real> sigma = {Real(0, test_precision).inflated(input_radius),
                                   Real(1, test_precision).inflated(input_radius),
                                   Real(2, test_precision), Real(-1, test_precision)};
  const KerrEnclosure mode = prove_test_mode({-2, 2, 2, 0}, "0.7", 20);
  for (const Complex& value : evaluate_in_radial_gauge(mode, sigma, 60))
    BOOST_TEST(!value.is_finite());
  for (const Complex& value :
       evaluate_angular_function(mode, parse_balls({"9", "-1.001", "1.001"}), 60))
    BOOST_TEST(!value.is_finite());
}

BOOST_AUTO_TEST_CASE(angular_series_continues_until_its_tail_is_bounded) {
  const KerrEnclosure mode = prove_test_mode({-2, 5, 2, 0}, "0.9", 30);
  const std::vector<Real> x = parse_balls({"-1", "0.3"});
  const std::vector<Complex> coarse = evaluate_angular_function(mode, x, -1),
                             accurate = evaluate_angular_function(mode, x, 90);
  for (int j = 0; j < 2; ++j)
    BOOST_TEST((coarse[j].is_finite() && coarse[j].contains(accurate[j])));
}

BOOST_AUTO_TEST_CASE(series_at_infinity_rejects_a_half_line_on_which_it_is_not_recessive) {
  const Complex omega = Complex::from_double({0.5, -0.1}, test_precision), x(300, test_precision);
  const ode::Equation equation = ode::make_outgoing_equation(
      {-2, 2, Spin::parse("0.7")}, omega, Complex(3, test_precision), test_precision);
  const auto is_bounded = [&](const std::optional<Complex>& direction) {
    return ode::evaluate_infinity_series(equation, -3, x, ode::TermBits(40, 200), direction)
        .is_finite();
  };
  BOOST_TEST(is_bounded(Complex::i(64)));
  BOOST_TEST(!is_bounded(-Complex::i(64)));
  BOOST_TEST(!is_bounded(std::nullopt));
  BOOST_TEST(!is_bounded(Complex(-1, 64)));
}

// The harmonic comes from the five-diagonal matrix, which shares nothing with Leaver's series.
BOOST_AUTO_TEST_CASE(angular_factor_is_the_spheroidal_harmonic_over_its_weight) {
  std::mt19937_64 generator = make_seeded_generator();
  const std::vector<Rational> points = {Rational(-9, 10), Rational(1, 7), Rational(99, 100)};
  for (int trial = 0; trial < select_by_effort(2, 8, 100); ++trial) {
    const ModeLabel label = draw_label(generator, 10, 1);
    const std::string a = trial == 0 ? "0" : draw_spin(generator);
    BOOST_TEST_INFO_SCOPE(describe(label) << ", a = " << a);
    const KerrEnclosure mode = prove_test_mode(label, a, 50);
    const ComplexRational omega{mode.omega().real().exact_midpoint(),
                                mode.omega().imag().exact_midpoint()};
    const Harmonic harmonic = prove_harmonic(
        {label.s, label.l, label.m}, Rational::parse(a) * omega, {.digits = 50, .x = points});
    const std::vector<Real> x = parse_balls({"-9/10", "1/7", "99/100", "1"});
    const std::vector<Complex> factor = evaluate_angular_function(mode, x, 160);
    const auto compute_ratio = [&](int j) {
      return harmonic.values[j] / factor[j] /
             sqrt(pow(1 + x[j], std::abs(label.m - label.s)) *
                  pow(1 - x[j], std::abs(label.m + label.s)));
    };
    BOOST_TEST((has_matching_digits(compute_ratio(0), compute_ratio(1), 30) &&
                has_matching_digits(compute_ratio(2), compute_ratio(1), 30)));
    BOOST_TEST(factor[3].contains(Complex(1, 2)));
    BOOST_TEST(evaluate_angular_function(mode, x, 12)[2].contains(factor[2]));
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::scattering_tests
