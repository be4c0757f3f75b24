#include "verify/response.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "kerrball/ball/bounds.hpp"
#include "kerrball/ball/decimal.hpp"
#include "kerrball/dynamics/eigenvectors.hpp"
#include "kerrball/dynamics/evolution.hpp"
#include "kerrball/kerr/horizons.hpp"
#include "kerrball/projection/response.hpp"
#include "kerrball/scattering/angular_function.hpp"
#include "kerrball/scattering/radial_function.hpp"
#include "kerrball/study/modes.hpp"
#include "kerrball/support/errors.hpp"

namespace kerrball::verify {
namespace {

constexpr long response_digits = 20;
constexpr Precision response_precision = 256;

KerrEnclosure prove_response_mode(const ModeLabel& label, const char* a) {
  return certified_mode(label, Spin::parse(a), {40});
}

Complex compute_shift(const KerrEnclosure& mode, const std::string& potential,
                      Gauge gauge = Gauge::radial) {
  const ProvedShift shift =
      prove_shifts(mode, {parse_kerr_expression(potential)}, gauge, response_digits).front();
  if (!shift.value) throw Unproved(shift.cause);
  return *shift.value;
}

Complex compute_amplitude(const KerrEnclosure& mode, const std::string& psi,
                          const std::string& psi_dot, Gauge gauge = Gauge::radial,
                          long digits = response_digits) {
  return prove_amplitude(mode, parse_kerr_expression(psi), parse_kerr_expression(psi_dot), gauge,
                         digits);
}

/// Both sides are enclosures of the same exact value.
Comparison compare_sides(const std::string& name, const Complex& left, const Complex& right) {
  return {name,
          left.overlaps(right),
          fmt::format("the balls are within {}", format_upper_bound(abs(left - right), 2)),
          {{"left", serialize_ball(left, response_digits)},
           {"right", serialize_ball(right, response_digits)}}};
}

/// The errors of approximations of increasing accuracy must fall by a factor of 10 at each step,
/// and end below the tolerance.
Comparison compare_errors(const std::string& name, const std::vector<Real>& errors,
                          long tolerance_exponent) {
  const Real tolerance(Rational::power_of_ten(tolerance_exponent), error_precision);
  bool is_passed = is_certainly_less(errors.back(), tolerance);
  std::vector<std::string> bounds;
  for (std::size_t i = 0; i < errors.size(); ++i) {
    is_passed = is_passed && (i == 0 || is_certainly_less(10 * errors[i], errors[i - 1]));
    bounds.push_back(format_upper_bound(errors[i], 2));
  }
  return {
      name,
      is_passed,
      fmt::format("errors {}; expected below 1e{}", fmt::join(bounds, ", "), tolerance_exponent),
      {{"errors", bounds}}};
}

std::string format_constant(const Complex& z) {
  constexpr long decimals = 30;
  return fmt::format("({}+({})*i)", z.real().exact_midpoint().to_fixed(decimals),
                     z.imag().exact_midpoint().to_fixed(decimals));
}

/// Newton's form of the polynomial that interpolates `evaluate` near the Chebyshev points of
/// [low, 1], as an expression.
std::string format_interpolant(const std::string& variable, double low, int degree,
                               const auto& evaluate) {
  std::vector<Real> points;
  for (int j = 0; j <= degree; ++j) {
    const double point = low + (1 - low) * (1 + std::cos(std::numbers::pi * j / degree)) / 2;
    points.push_back(Real::from_double(std::round(point * 4096) / 4096, response_precision));
  }
  std::vector<Complex> differences = evaluate(points);
  for (int order = 1; order <= degree; ++order) {
    for (int j = degree; j >= order; --j)
      differences[j] = (differences[j] - differences[j - 1]) / (points[j] - points[j - order]);
  }
  std::string text = format_constant(differences[degree]);
  for (int j = degree - 1; j >= 0; --j) {
    text = fmt::format("({}+({}-({}))*{})", format_constant(differences[j]), variable,
                       points[j].exact_midpoint().to_string(), text);
  }
  return text;
}

/// The amplitude of `mode` in data that approximate the eigenfunction of `source`, which is not an
/// expression.
Complex project_eigenfunction(const KerrEnclosure& mode, const KerrEnclosure& source, int degree) {
  const Real length = outer_horizon(source.sector().a, response_precision);
  const auto evaluate_radial = [&](const std::vector<Real>& sigma) {
    return evaluate_radial_function(source, length, sigma, 110);
  };
  const auto evaluate_angular = [&](const std::vector<Real>& x) {
    return evaluate_angular_function(source, x, 110);
  };
  const std::string psi = format_interpolant("sigma", 0, degree, evaluate_radial) + "*" +
                          format_interpolant("x", -1, degree / 3, evaluate_angular);
  return compute_amplitude(mode, psi, format_constant(-times_i(source.omega())) + "*" + psi,
                           Gauge::radial, 12);
}

Comparisons compare_eigenfunction_data() {
  const KerrEnclosure mode = prove_response_mode({-2, 2, 2, 0}, "0.7");
  const KerrEnclosure overtone = prove_response_mode({-2, 2, 2, 1}, "0.7");
  std::vector<Real> own, other;
  for (const int degree : {12, 27}) {
    own.push_back(abs(project_eigenfunction(mode, mode, degree) - 1));
    other.push_back(abs(project_eigenfunction(mode, overtone, degree)));
  }
  return {compare_errors("interpolants of a mode's eigenfunction have the amplitude 1", own, -9),
          compare_errors("interpolants of another eigenfunction have the amplitude 0", other, -8)};
}

Comparisons compare_exact_identities() {
  const KerrEnclosure mode = prove_response_mode({-1, 2, 1, 1, Branch::mirror}, "0.9");
  const Complex unit = Complex::i(response_precision);
  // Each sigma is written in terms of r on the other side. The pole needs another contour.
  return {
      compare_sides("a shift for V(r) is the same in both gauges",
                    compute_shift(mode, "sigma/(r-r_minus)/Delta"),
                    compute_shift(mode, "r_plus*sigma/(r*(r_plus-r_minus)*Delta)", Gauge::cauchy)),
      compare_sides("the shift is linear", compute_shift(mode, "2*r*x^2-i/(1+(r-4)^2)"),
                    2 * compute_shift(mode, "r*x^2") - unit * compute_shift(mode, "1/(1+(r-4)^2)")),
      compare_sides("the amplitude is linear", compute_amplitude(mode, "3*sigma+cos(x)", "i/r"),
                    3 * compute_amplitude(mode, "sigma", "0") +
                        compute_amplitude(mode, "cos(x)", "0") +
                        unit * compute_amplitude(mode, "0", "1/r"))};
}

/// The eigenvalue M omega of the matrix that is nearest to the mode.
Complex find_matrix_frequency(const OperatorProblem& problem, const KerrEnclosure& mode) {
  const std::vector<Complex> values = prove_matrix_eigenvectors(problem, 24, {1}).values;
  return *std::ranges::min_element(values, {}, [&](const Complex& value) {
    return std::abs(value.approx() - mode.omega().approx());
  });
}

Comparisons compare_with_matrices() {
  const KerrEnclosure mode = prove_response_mode({-2, 2, 2, 0}, "0.3");
  const Gauge gauge = Gauge::cauchy;
  const std::string potential = "sigma*(2+x)", psi = "1+sigma*x", psi_dot = "sigma^2";
  const Complex shift = compute_shift(mode, potential, gauge);
  const Complex amplitude = compute_amplitude(mode, psi, psi_dot, gauge);
  const InitialData data{GridFunction::parse(psi), GridFunction::parse(psi_dot)};
  std::vector<Real> shift_errors, amplitude_errors;
  for (const Grid grid : {Grid{5, 2}, Grid{10, 4}}) {
    OperatorProblem problem{{mode.sector(), gauge, grid}};
    const Complex omega = find_matrix_frequency(problem, mode);
    const MatrixExtras extras =
        prove_matrix_extras(problem, {.initial_data = data}, {omega}, 12, {1}).front();
    if (!extras.amplitude) throw Unproved(extras.cause);
    amplitude_errors.push_back(abs(*extras.amplitude / amplitude - 1));
    problem.perturbation = GridFunction::parse("2^(-40)*" + potential);
    shift_errors.push_back(
        abs(ldexp(find_matrix_frequency(problem, mode) - omega, 40) / shift - 1));
  }
  return {compare_errors("matrix_amplitude converges to the amplitude", amplitude_errors, -3),
          compare_errors("perturbed matrix eigenvalues converge to the shift", shift_errors, -3)};
}

/// At a = 0 one angular point is exact, and both branches have the same |amplitude|. The tail of
/// l = 4 is far below the modes at this time.
Comparisons compare_mode_sum() {
  const std::string psi = "sigma^2";
  const Rational time = 30;
  const OperatorProblem problem{{{-2, 4, Spin()}, Gauge::radial, {24, 1}}};
  const auto build_functional = [&](Precision precision) {
    return build_point_functionals(problem.collocation.grid, {1}, {1}, precision);
  };
  const Complex value = evolve_functionals(problem, {.psi = GridFunction::parse(psi)},
                                           build_functional, {time}, 16, {1})
                            .values.get(0, 0);
  Complex sum;
  std::vector<Real> errors;
  for (int n = 0; n < 3; ++n) {
    for (const Branch branch : {Branch::regular, Branch::mirror}) {
      const KerrEnclosure mode = prove_response_mode({-2, 4, 4, n, branch}, "0");
      sum += compute_amplitude(mode, psi, "0") *
             exp(-times_i(mode.omega()) * Real(time, response_precision));
    }
    errors.push_back(abs(sum / value - 1));
  }
  return {compare_errors("sums over 1, 2 and 3 overtones reproduce the evolution", errors, -5)};
}

}  // namespace

Comparisons compare_response_identities(const Execution& execution) {
  return run_comparison_tasks({{"identities of shifts and amplitudes", compare_exact_identities},
                               {"eigenfunctions as initial data", compare_eigenfunction_data},
                               {"shifts and amplitudes of matrices", compare_with_matrices},
                               {"a mode sum", compare_mode_sum}},
                              "testing shifts and amplitudes", execution);
}

}  // namespace kerrball::verify
