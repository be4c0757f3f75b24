#include "verify/pseudospectrum.hpp"

#include <string>
#include <vector>

#include <fmt/format.h>

#include "kerrball/ball/decimal.hpp"
#include "kerrball/collocation/spectrum.hpp"
#include "kerrball/dynamics/eigenvectors.hpp"

namespace kerrball::verify {
namespace {

constexpr long epsilon_digits = 12;
constexpr long pole_digits = 40;
/// The distance from an eigenvalue at which the limit is tested, as a power of 10.
constexpr long pole_distance_exponent = -25;
constexpr Precision epsilon_precision = 200;

std::string format_ratio_bound(const Real& x) {
  return x.is_finite() ? format_upper_bound(x, 2) : "inf";
}

/// The eigenvalues are from the separable solver, which does not use the dense matrix.
Comparisons compare_epsilon_with_eigenvalues(const EpsilonSource& source,
                                             const OperatorProblem& problem) {
  const std::vector<MatrixEigenvalue> spectrum =
      prove_matrix_spectrum(problem.collocation, pole_digits).eigenvalues;
  std::vector<Complex> poles;
  std::vector<ComplexRational> points;
  for (std::size_t i = 0; i < spectrum.size(); i += 7) {
    const Complex& pole = poles.emplace_back(spectrum[i].omega());
    points.push_back({pole.real().exact_midpoint() + Rational::power_of_ten(pole_distance_exponent),
                      pole.imag().exact_midpoint()});
  }
  for (int re = -2; re <= 2; ++re) {
    for (int im = -4; im <= 1; ++im) points.push_back({Rational(re, 2), Rational(2 * im + 1, 5)});
  }
  const auto epsilons = source(problem, points, epsilon_digits, {}).values;
  const std::vector<MatrixExtras> extras =
      prove_matrix_extras(problem, {.condition = true}, poles, epsilon_digits);

  Real max_ratio(0, epsilon_precision);
  Real deviation(0, epsilon_precision);
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Complex z = points[i].ball(epsilon_precision);
    Real distance = abs(spectrum[0].omega() - z);
    for (const MatrixEigenvalue& value : spectrum) distance = min(distance, abs(value.omega() - z));
    const Real ratio = epsilons[i].ball / distance;
    max_ratio = max(max_ratio, ratio);
    if (i >= poles.size()) continue;
    const Real condition = extras[i].condition.value_or(Real(0, epsilon_precision));
    deviation = max(deviation, abs(ratio * condition - 1));
  }

  const std::string suffix = fmt::format(", {} gauge, {} derivatives",
                                         to_string(problem.collocation.gauge), problem.derivatives);
  const Real tolerance(Rational::power_of_ten(-epsilon_digits), epsilon_precision);
  return {{"operator: epsilon is at most the distance to the nearest eigenvalue" + suffix,
           is_certainly_at_most(max_ratio, Real(1, epsilon_precision)),
           fmt::format("at {} frequencies, their ratio is at most {}", points.size(),
                       format_ratio_bound(max_ratio)),
           {{"ratio", format_ratio_bound(max_ratio)}}},
          {"operator: epsilon tends to the distance over the condition number" + suffix,
           is_certainly_less(deviation, tolerance),
           fmt::format("1e{} from {} eigenvalues, the relative deviation is at most {}",
                       pole_distance_exponent, poles.size(), format_ratio_bound(deviation)),
           {{"deviation", format_ratio_bound(deviation)}}}};
}

}  // namespace

Comparisons compare_pseudospectrum_identities(const Execution& execution,
                                              const EpsilonSource& source) {
  const auto make_task = [&](const OperatorProblem& problem) {
    return ComparisonTask{"operator: epsilon", [&source, problem] {
                            return compare_epsilon_with_eigenvalues(source, problem);
                          }};
  };
  return run_comparison_tasks(
      {make_task({{{-2, 2, Spin(Rational(7, 10))}, Gauge::radial, {8, 3}}}),
       make_task({{{1, -1, Spin(Rational(9, 10))}, Gauge::cauchy, {7, 3}}, std::nullopt, 2})},
      "pseudospectrum", execution);
}

}  // namespace kerrball::verify
