#include "kerrball/collocation/operator.hpp"

#include <algorithm>
#include <cstdlib>
#include <functional>

#include <boost/test/unit_test.hpp>

#include "kerrball/support/errors.hpp"
#include "tests/collocation/problems.hpp"
#include "tests/harness/assertions.hpp"

namespace kerrball::testing::collocation_tests {
namespace {

constexpr Precision bits = 1024;
using Curve = std::function<Complex(const Real&)>;

/// f, f' and f'' by central differences, good to some 200 bits.
std::array<Complex, 3> derivatives(const Curve& f, const Real& y) {
  const Real h = ldexp(Real(1, bits), -100);
  const Complex left = f(y - h);
  const Complex middle = f(y);
  const Complex right = f(y + h);
  return {middle, (right - left) / (2 * h), (right - 2 * middle + left) / sqr(h)};
}

Complex test_function(const Real& sigma, const Real& x) {
  return exp(Complex(sigma * x, sqr(sigma) - x)) + 1 / Complex(2 + sigma, x);
}

/// The Teukolsky equation in Boyer-Lindquist coordinates, with r_h = 1, and the paper's change of
/// coordinates. Nothing here comes from the hyperboloidal coefficients.
struct BoyerLindquist {
  int p, m;
  Real a;    // which is kappa
  Real r_o;  // r = r_o + (1 - r_o) / sigma
  Complex s;

  Real sigma(const Real& r) const { return (1 - r_o) / (r - r_o); }
  Real delta(const Real& r) const { return (r - 1) * (r - sqr(a)); }

  /// Psi / Phi at t = phi = 0.
  Complex factor(const Real& r, const Real& x) const {
    const Real k2 = sqr(a);
    const Real y = sigma(r);
    const Real outer = log(1 - y);
    const Real inner = log(1 - y * (k2 - r_o) / (1 - r_o));
    const Real height = -(1 - r_o) / y + (1 + k2) * (log(y) + (outer - k2 * inner) / (1 - k2));
    const Real chi = a * (outer - inner) / (1 - k2);
    return y * pow(delta(r), -p) * pow(sqrt(1 + x), std::abs(m - p)) *
           pow(sqrt(1 - x), std::abs(m + p)) * exp(s * height + times_i(m * chi));
  }

  /// The operator's result on Psi, divided by -Psi / Phi.
  Complex apply(const Real& r, const Real& x) const {
    const auto psi = [&](const Real& u, const Real& v) {
      return factor(u, v) * test_function(sigma(u), v);
    };
    const auto in_r = derivatives([&](const Real& u) { return psi(u, x); }, r);
    const auto in_x = derivatives([&](const Real& v) { return psi(r, v); }, x);
    const Real mass = (1 + sqr(a)) / 2;
    const Real d = delta(r);
    const Real sin2 = 1 - sqr(x);
    const Complex im = times_i(Complex(m, bits));
    const Complex potential = (sqr(sqr(r) + sqr(a)) / d - sqr(a) * sin2) * sqr(s) +
                              4 * mass * a * r / d * s * im + (sqr(a) / d - 1 / sin2) * sqr(im) -
                              2 * p * (mass * (sqr(r) - sqr(a)) / d - Complex(r, a * x)) * s -
                              2 * p * Complex(a * (r - mass) / d, x / sin2) * im +
                              p * (p * sqr(x) / sin2 - 1);
    const Complex result = potential * in_r[0] - d * in_r[2] - 2 * (p + 1) * (r - mass) * in_r[1] -
                           sin2 * in_x[2] + 2 * x * in_x[1];
    return -result / factor(r, x);
  }
};

Complex apply_pencil(const Pencil& pencil, const Complex& s, const Curve& f, const Real& y,
                     const Real& ends) {
  const auto d = derivatives(f, y);
  const auto at = [&](const Pencil::Polynomial& q) { return evaluate_polynomial(q, y); };
  return ends * at(pencil.alpha2_cofactor) * d[2] +
         (at(pencil.alpha1) + s * at(pencil.beta1)) * d[1] +
         (at(pencil.alpha0) + s * at(pencil.beta0) - sqr(s) * at(pencil.w)) * d[0];
}

/// The distance between the two operators' results at a random s, sigma and x.
double measure_mismatch(const CollocationProblem& problem, std::mt19937_64& generator) {
  const Complex s = 2 * draw_point(generator, bits);
  const Complex point = draw_point(generator, bits) * 9 / 10;
  const Real sigma = (1 + point.real()) / 2;
  const Real x = point.imag();
  const Coefficients c = problem.coefficients(bits);
  const Curve in_sigma = [&](const Real& u) { return test_function(u, x); };
  const Curve in_x = [&](const Real& v) { return test_function(sigma, v); };
  const Complex hyperboloidal = apply_pencil(c.radial, s, in_sigma, sigma, sigma * (1 - sigma)) +
                                apply_pencil(c.angular, s, in_x, x, 1 - sqr(x));

  // The height function reaches |a| = 1 as a limit.
  const Real kappa = problem.sector.a.kappa(bits) * (1 - ldexp(Real(1, bits), -200));
  const Real r_o = problem.gauge == Gauge::radial ? Real(0, bits) : sqr(kappa);
  const BoyerLindquist original{problem.sector.s, problem.sector.m, kappa, r_o, s};
  return abs(original.apply(r_o + (1 - r_o) / sigma, x) - hyperboloidal).upper().approx();
}

Coefficients with_misprinted_w(const Sector& sector, Gauge gauge, Precision precision) {
  Coefficients c = compute_teukolsky_coefficients(sector, gauge, precision);
  const Complex k2 = sqr(sector.a.kappa(precision));
  c.radial.w = {4 + k2 * (7 + 4 * (sqr(k2) + 2 * k2 + 2)), 4 + 4 * sqr(k2), -4 * k2 * sqr(k2 + 1)};
  return c;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(collocation_operator)

BOOST_AUTO_TEST_CASE(coefficients_follow_from_boyer_lindquist) {
  auto generator = make_seeded_generator();
  for (int k = 0; k < select_by_effort(20, 100, 1000); ++k) {
    CollocationProblem problem = draw_problem(generator, {2, 2}, {2, 2});
    if (k % 10 == 0) {
      problem.gauge = Gauge::radial;
      problem.sector.a = Spin(k % 20 == 0 ? 1 : -1);
    }
    BOOST_CHECK_MESSAGE(measure_mismatch(problem, generator) < 1e-35, describe(problem));
  }
}

BOOST_AUTO_TEST_CASE(misprinted_w_differs_from_boyer_lindquist) {
  auto generator = make_seeded_generator();
  CollocationProblem problem = make_problem(Gauge::radial, -2, 2, "0.7", {2, 2});
  problem.source = with_misprinted_w;
  for (int k = 0; k < 5; ++k) BOOST_CHECK_GT(measure_mismatch(problem, generator), 1e-8);
}

BOOST_AUTO_TEST_CASE(differentiation_is_exact_on_polynomials) {
  for (const Axis axis : {Axis::sigma, Axis::x}) {
    for (int n = 2; n <= 12; ++n) {
      const std::vector<Real> y = compute_lobatto_points(axis, n, 128);
      Matrix values(n, 1, 128);
      for (int j = 0; j < n; ++j) values.set(j, 0, pow(y[j] + 2, n - 1));
      const Matrix derivative_values = build_differentiation_matrix(axis, n, 128) * values;
      for (int j = 0; j < n; ++j) {
        const Complex error = derivative_values.get(j, 0) - (n - 1) * pow(y[j] + 2, n - 2);
        BOOST_CHECK(error.contains_zero() && error.radius().approx() < 1e-25);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(rejects_invalid_problems) {
  BOOST_CHECK_NO_THROW(validate(make_problem(Gauge::radial, 0, 0, "-1", {2, 2})));
  CHECK_THROWS_WITH(validate(make_problem(Gauge::cauchy, 0, 0, "-1", {8, 4})), BadInput,
                    "requires |a| < 1");
  CHECK_THROWS_WITH(validate(make_problem(Gauge::radial, 3, 0, "0", {8, 4})), BadInput, "s = 3");
  BOOST_CHECK_NO_THROW(validate(make_problem(Gauge::radial, 0, 0, "0", {8, 1})));
  CHECK_THROWS_WITH(validate(make_problem(Gauge::radial, 0, 0, "0.1", {8, 1})), BadInput,
                    "1 point in x at a = 0");
  for (const Grid grid : {Grid{1, 4}, Grid{8, 0}, Grid{-8, 4}, Grid{2001, 4}, Grid{8, 2001}}) {
    CHECK_THROWS_WITH(validate(make_problem(Gauge::radial, 0, 0, "0", grid)), BadInput,
                      std::min(grid.n1, grid.n2) < 2 ? "too small" : "too large");
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::collocation_tests
