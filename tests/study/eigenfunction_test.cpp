#include "kerrball/study/eigenfunction/eigenfunction.hpp"

#include <fstream>
#include <sstream>

#include <fmt/format.h>
#include <boost/test/unit_test.hpp>

#include "commands/slices/height.hpp"
#include "kerrball/angular/fraction.hpp"
#include "kerrball/angular/spherical.hpp"
#include "kerrball/ball/decimal.hpp"
#include "kerrball/radial/leaver/fraction.hpp"
#include "kerrball/study/modes.hpp"
#include "kerrball/support/errors.hpp"
#include "tests/harness/assertions.hpp"
#include "tests/harness/fixtures.hpp"

namespace kerrball {
namespace {

constexpr Precision eigenfunction_bits = 256;

EigenfunctionRequest make_request(const ModeLabel& label, const std::string& a, Grid grid) {
  return {
      .modes = {{{label.s}, {label.l}, {label.m}, {label.n}, label.branch}, {Spin::parse(a)}, {30}},
      .grid = grid};
}

double distance(const Complex& z, const Complex& w) { return abs(z - w).upper().approx(); }

/// The sum of a_n y^n with a_0 = 1, for the recurrence's minimal solution.
Complex leaver_sum(const Recurrence& recurrence, const Real& y) {
  const auto at = [](const Quadratic& q, long n) { return q[0] + n * (q[1] + n * q[2]); };
  Complex ratio;
  Complex sum(1, eigenfunction_bits);
  for (long n = 600; n >= 1; --n) {
    ratio = (-at(recurrence.gamma, n) / (at(recurrence.beta, n) + at(recurrence.alpha, n) * ratio))
                .midpoint();
    sum = (1 + ratio * y * sum).midpoint();
  }
  return sum;
}

std::vector<std::pair<ModeLabel, std::string>> get_sample_modes() {
  std::vector<std::pair<ModeLabel, std::string>> modes = {
      {{-2, 2, 2, 0}, "0.7"}, {{-2, 3, -1, 0, Branch::mirror}, "-0.9"}, {{1, 2, 0, 0}, "0.4"}};
  modes.resize(testing::select_by_effort(1, 3, 3));
  return modes;
}

BOOST_AUTO_TEST_SUITE(eigenfunctions)

BOOST_AUTO_TEST_CASE(gauges_match_leaver_series) {
  for (const auto& [label, a] : get_sample_modes()) {
    BOOST_TEST_INFO_SCOPE(describe(label));
    EigenfunctionRequest request = make_request(label, a, {50, 16});
    request.gauges = {Gauge::radial, Gauge::cauchy};
    request.sigma = {Rational(1, 4), Rational(2, 3), 1};
    request.x = {Rational(-3, 5), 1};
    const auto both = compute_eigenfunctions(request);
    const GridEigenfunction& radial = both.at(0).function.value();
    const GridEigenfunction& cauchy = both.at(1).function.value();
    const KerrEnclosure& kerr = both.at(0).mode.enclosure.value();
    const Complex& omega = kerr.omega();
    const Real kappa = kerr.sector().a.kappa(eigenfunction_bits);
    const Real& x = radial.x.at(0);
    BOOST_TEST(radial.values.get(2, 1).contains(Complex(1, 2)));

    const auto angular = make_angular_recurrence(kerr.sector(), omega, kerr.separation());
    const Complex harmonic = exp(kerr.sector().a.ball(eigenfunction_bits) * omega * (x - 1)) *
                             leaver_sum(angular, 1 + x) / leaver_sum(angular, Real(2, 2));
    const auto series = leaver::make_radial_recurrence(kerr.sector(), omega, kerr.separation());
    for (int i = 0; i < 2; ++i) {
      const Real& sigma = radial.sigma.at(i);
      const Real g = (1 - sqr(kappa)) / (1 - sqr(kappa) * sigma);
      const Complex transformed =
          exp((1 - 4 * times_i(omega)) * log(g)) * cauchy.radial(g * sigma) * cauchy.angular(x);
      const double mismatch = distance(radial.values.get(i, 0) / transformed, Complex(1, 2));
      BOOST_TEST(mismatch < 1e-10);
      const double error = distance(
          cauchy.values.get(i, 0) / harmonic / leaver_sum(series, 1 - sigma), Complex(1, 2));
      BOOST_TEST(error < 1e-10);
      BOOST_TEST_MESSAGE("between the gauges " << mismatch << ", from Leaver's series " << error);
    }
  }
}

// The grid and the exact function share neither equations nor code.
BOOST_AUTO_TEST_CASE(grid_converges_to_exact_function) {
  for (const auto& [label, a] : get_sample_modes()) {
    BOOST_TEST_INFO_SCOPE(describe(label));
    EigenfunctionRequest request = make_request(label, a, {50, 16});
    request.gauges = {Gauge::radial, Gauge::cauchy};
    for (const Eigenfunction& eigenfunction : compute_eigenfunctions(request)) {
      const GridEigenfunction& grid = eigenfunction.function.value();
      const ExactEigenfunction& exact = eigenfunction.exact.value().values;
      double max_error = 0, size = 0;
      for (int i = 0; i < 50; ++i) {
        for (int j = 0; j < 16; ++j) {
          max_error = std::max(max_error, distance(exact.value(i, j), grid.values.get(i, j)));
          size = std::max(size, abs(exact.value(i, j)).approx());
        }
      }
      BOOST_TEST(max_error / size < 1e-9);
      BOOST_TEST(grid.error.value().approx() / (max_error / size) == 1,
                 boost::test_tools::tolerance(1e-6));
      BOOST_TEST(
          (has_digits(exact.value(49, 15), 30) && exact.value(0, 0).contains(Complex(1, 2))));
    }
  }
}

BOOST_AUTO_TEST_CASE(exact_function_matches_horizon_derivative_and_rejects_invalid_points) {
  const Rational step = Rational::power_of_ten(-40);
  for (const auto& [a, gauge] : {std::pair("1", Gauge::radial), {"0.999", Gauge::cauchy}}) {
    const KerrEnclosure mode = certified_mode({-2, 2, -2, 1}, Spin::parse(a));
    const Complex near = exact_eigenfunction(mode, gauge, {1 - step}, {1}, 70).value(0, 0);
    BOOST_TEST(distance((1 - near) / Real(step, eigenfunction_bits),
                        horizon_derivative(mode, gauge).value()) < 1e-25);
    CHECK_THROWS_WITH(exact_eigenfunction(mode, gauge, {1 + step}, {1}), BadInput,
                      "expected 0 <= sigma <= 1");
    CHECK_THROWS_WITH(exact_eigenfunction(mode, gauge, {0}, {-2}), BadInput,
                      "x '-2' is out of range");
  }
}

BOOST_AUTO_TEST_CASE(grid_difference_estimates_error,
                     *testing::requires_effort(testing::Effort::normal)) {
  EigenfunctionRequest request = make_request({-2, 2, 2, 0}, "0.7", {14, 7});
  const GridEigenfunction coarse = compute_eigenfunctions(request).at(0).function.value();
  request.grid = {40, 14};
  const GridEigenfunction fine = compute_eigenfunctions(request).at(0).function.value();
  double size = 0;
  double error = 0;
  for (int i = 0; i < 14; ++i) {
    for (int j = 0; j < 7; ++j) {
      const Complex value = fine.radial(coarse.sigma[i]) * fine.angular(coarse.x[j]);
      size = std::max(size, abs(value).approx());
      error = std::max(error, distance(value, coarse.values.get(i, j)));
    }
  }
  BOOST_TEST(std::abs(coarse.approx_grid_difference.value() / (error / size) - 1) < 0.3);
}

BOOST_AUTO_TEST_CASE(projections_give_delta_and_reconstruct_phi) {
  for (const auto& [label, a] : get_sample_modes()) {
    EigenfunctionRequest request = make_request(label, a, {40, 14});
    request.bases = {Basis::spherical, Basis::spheroidal};
    request.projection_sigma = Rational(1, 2);
    const GridEigenfunction f = compute_eigenfunctions(request).at(0).function.value();
    const Real x(Rational(1, 3), eigenfunction_bits);
    const auto p =
        SphericalHarmonics(label.s, label.m, 14, eigenfunction_bits).evaluate_polynomials(x);
    Complex sum;
    for (int k = 0; k < 14; ++k) {
      sum += f.projection.at(k).coefficient * p[k];
      const Projection& term = f.projection.at(14 + k);
      BOOST_TEST(distance(term.normalised, Complex(term.l == label.l ? 1 : 0, 2)) < 1e-13);
    }
    BOOST_TEST(distance(sum, f.radial(Real(Rational(1, 2), eigenfunction_bits)) * f.angular(x)) <
               1e-28);
  }
}

/// The largest difference from one line of Cook's. His coefficients have unit norm too, and the
/// phase that makes the harmonic real at x = 0.
double compare_with_cook(const ModeLabel& label, const std::string& line) {
  constexpr int count = 15;
  std::istringstream row(line);
  std::string a;
  row >> a;
  std::string skipped;
  for (int i = 0; i < 7; ++i) row >> skipped;

  EigenfunctionRequest request = make_request(label, a, {45 + 25 * label.n, count});
  request.bases = {Basis::spherical};
  const GridEigenfunction f = compute_eigenfunctions(request).at(0).function.value();
  const auto p = SphericalHarmonics(-2, label.m, count, 128).evaluate_polynomials(Real(0, 128));
  std::complex<double> at_equator;
  for (int k = 0; k < count; ++k) at_equator += (f.projection[k].normalised * p[k]).approx();
  std::complex<double> phase = std::abs(at_equator) / at_equator;
  if (phase.real() < 0) phase = -phase;
  int compared = 0;
  double max_error = 0;
  for (double re = 0, im = 0; compared < count && row >> re >> im; ++compared) {
    max_error = std::max(max_error, std::abs(f.projection[compared].normalised.approx() * phase -
                                             std::complex(re, im)));
  }
  BOOST_TEST(compared >= 8);
  return max_error;
}

BOOST_AUTO_TEST_CASE(spherical_projection_matches_cook,
                     *testing::requires_effort(testing::Effort::normal) *
                         testing::requires_published_files()) {
  const std::vector<ModeLabel> labels = {{-2, 2, 2, 0},  {-2, 3, 2, 0},  {-2, 2, 1, 0},
                                         {-2, 2, -2, 0}, {-2, 3, -2, 1}, {-2, 2, 2, 3}};
  for (const ModeLabel& label : labels) {
    const auto path = testing::find_published_file(
        fmt::format("cook/KerrQNM_l{}m{}n{}.txt", label.l, label.m, label.n));
    BOOST_REQUIRE(path);
    std::ifstream file(*path);
    std::string line;
    std::getline(file, line);
    int rows = 0;
    double max_error = 0;
    for (; rows < testing::select_by_effort(1, 3, 100) && std::getline(file, line); ++rows) {
      max_error = std::max(max_error, compare_with_cook(label, line));
    }
    BOOST_TEST((rows > 0 && max_error < 1e-10), describe(label) << ": " << max_error);
    BOOST_TEST_MESSAGE(describe(label)
                       << ", " << rows << " spins: at most " << max_error << " from Cook's mixing");
  }
}

BOOST_AUTO_TEST_CASE(grid_horizon_derivative_matches_kerr,
                     *testing::requires_effort(testing::Effort::normal)) {
  EigenfunctionRequest request = make_request({-2, 2, 2, 0}, "0.9", {36, 11});
  request.gauges = {Gauge::radial, Gauge::cauchy};
  for (const Eigenfunction& eigenfunction : compute_eigenfunctions(request)) {
    const GridEigenfunction& f = eigenfunction.function.value();
    BOOST_TEST(distance(f.radial.derivative()(Real(1, 128)), f.horizon_derivative.value()) < 1e-9);
  }
}

BOOST_AUTO_TEST_CASE(horizon_derivative_diverges_only_in_radial_gauge,
                     *testing::requires_effort(testing::Effort::normal)) {
  for (const char* a : {"0.9", "0.99", "0.999", "0.9999"}) {
    const KerrEnclosure mode = certified_mode({-2, 2, 2, 0}, Spin::parse(a), {20});
    const Complex radial = horizon_derivative(mode, Gauge::radial).value();
    const Complex cauchy = horizon_derivative(mode, Gauge::cauchy).value();
    BOOST_TEST(abs(cauchy).approx() < 1.5);
    // The chain rule, on the map between the gauges. The divisor falls like sqrt(1 - a).
    const Real k2 = sqr(mode.sector().a.kappa(eigenfunction_bits));
    const Complex transformed = (cauchy + k2 * (1 - 4 * times_i(mode.omega()))) / (1 - k2);
    BOOST_TEST((radial.overlaps(transformed) && distance(radial, transformed) < 1e-12));
    BOOST_TEST((abs(radial) * (1 - k2)).approx() > 1.5);
  }
}

BOOST_AUTO_TEST_CASE(cauchy_derivative_peaks_at_null_infinity_for_retrograde_mode,
                     *testing::requires_effort(testing::Effort::normal)) {
  EigenfunctionRequest request = make_request({-2, 2, 2, 0, Branch::retrograde}, "0.99", {50, 7});
  request.gauges = {Gauge::radial, Gauge::cauchy};
  const auto both = compute_eigenfunctions(request);
  const MaxDerivative cauchy = both.at(1).function.value().approx_max_derivative;
  BOOST_TEST(cauchy.sigma < 0.01);
  BOOST_TEST(cauchy.derivative_value >
             5 * both.at(0).function.value().approx_max_derivative.derivative_value);
}

BOOST_AUTO_TEST_CASE(omega_error_is_independent_of_requested_digits) {
  EigenfunctionRequest request = make_request({-2, 2, 2, 0}, "0", {31, 2});
  request.modes.proof.digits = 3;
  const Real error = compute_eigenfunctions(request).at(0).function.value().omega_error;
  BOOST_TEST(std::abs(std::log10(error.upper().approx()) + 10.6) < 0.05);
}

/// The factor g^(-4 i omega) between the gauges' eigenfunctions is exp(s (H_cauchy - H_radial)).
BOOST_AUTO_TEST_CASE(height_functions_differ_by_logarithm) {
  const double kappa = 0.6;
  const auto excess = [&](double sigma) {
    const double g = (1 - kappa * kappa) / (1 - kappa * kappa * sigma);
    return approx_height(Gauge::cauchy, kappa, g * sigma) -
           approx_height(Gauge::radial, kappa, sigma) - 2 * (1 + kappa * kappa) * std::log(g);
  };
  for (const double sigma : {0.1, 0.9, 2.0})
    BOOST_TEST(std::abs(excess(sigma) - excess(0.5)) < 1e-12);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace kerrball
