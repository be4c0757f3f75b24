#include "verify/operator.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "kerrball/ball/bounds.hpp"
#include "kerrball/ball/decimal.hpp"
#include "kerrball/ball/transpose.hpp"
#include "kerrball/collocation/eigenpair.hpp"
#include "kerrball/collocation/spectrum.hpp"
#include "kerrball/dynamics/gram.hpp"

namespace kerrball::verify {
namespace {

constexpr long evolution_digits = 30;

/// The columns are u(t) at the times.
Matrix evolve_state(const EvolutionSource& source, const OperatorProblem& problem,
                    const InitialData& data, const std::vector<Rational>& times) {
  const auto make_identity = [&](Precision precision) {
    return Matrix::identity(problem.collocation.grid.matrix_size(), precision);
  };
  return transpose(source(problem, data, make_identity, times, evolution_digits, {}).values);
}

/// The eigenvector is from the separable solver, which shares no linear algebra with the evolution.
Comparison compare_eigenvector_evolution(const EvolutionSource& source,
                                         const CollocationProblem& problem) {
  const MatrixEigenvalue value = prove_matrix_spectrum(problem, 20).eigenvalues[0];
  const MatrixEigenpair pair = prove_matrix_eigenpair(
      problem, value.omega(), value.separation().value(), 2 * evolution_digits, 1e-9);
  const Complex rate = -times_i(pair.eigenvalue.omega());
  const auto round_to_exact = [](const Complex& z) {
    return ComplexRational{z.real().exact_midpoint(), z.imag().exact_midpoint()};
  };
  std::vector<ComplexRational> psi, psi_dot;
  for (const Complex& radial : pair.radial) {
    for (const Complex& angular : pair.angular) {
      psi.push_back(round_to_exact(radial * angular));
      psi_dot.push_back(round_to_exact(rate * radial * angular));
    }
  }
  const std::vector<Rational> times = {0, Rational(7, 3), 100};
  const Matrix states =
      evolve_state(source, {problem}, {{problem.grid, psi}, {problem.grid, psi_dot}}, times);
  const Precision precision = rate.precision();
  Real deviation;
  for (long k = 0; k < std::ssize(times); ++k) {
    const Complex factor = exp(rate * Real(times[k], precision));
    for (long i = 0; i < std::ssize(psi); ++i)
      deviation = max(deviation, upper_abs(states.get(i, k) - factor * psi[i].ball(precision)));
  }
  const std::string bound = deviation.is_finite() ? format_upper_bound(deviation) : "inf";
  return {fmt::format("operator: an eigenvector evolves as exp(-i omega t), {} gauge",
                      to_string(problem.gauge)),
          is_certainly_less(deviation, Real(Rational::power_of_ten(-evolution_digits), 64)),
          fmt::format("the deviation up to t = 100 on the grid {} is at most {}",
                      problem.grid.to_string(), bound),
          {{"deviation", bound}}};
}

std::vector<Real> compute_energies(const EvolutionSource& source, const OperatorProblem& problem,
                                   const std::vector<Rational>& times) {
  const InitialData data{GridFunction::parse("sigma*(1-sigma)*(1+x)"),
                         GridFunction::parse("sigma^2")};
  const Matrix states = evolve_state(source, problem, data, times);
  Matrix adjoint = transpose(states);
  acb_mat_conjugate(adjoint.raw(), adjoint.raw());
  const Matrix products = adjoint * (build_gram_matrix(problem, states.precision()) * states);
  std::vector<Real> energies(times.size());
  for (long k = 0; k < std::ssize(times); ++k) energies[k] = products.get(k, k).real();
  return energies;
}

/// An increase is allowed up to the difference from a coarser grid, which must itself be small.
Comparison compare_energy_decay(const EvolutionSource& source) {
  constexpr double max_grid_error = 1e-4;
  const OperatorProblem problem{{{0, 0, {}}, Gauge::radial, {20, 2}}};
  std::vector<Rational> times(41);
  for (long k = 0; k < std::ssize(times); ++k) times[k] = Rational(k, 2);
  const std::vector<Real> fine = compute_energies(source, problem, times);
  const std::vector<Real> coarse = compute_energies(source, problem.with_grid({16, 2}), times);
  bool passed = true;
  double grid_error = 0;
  for (std::size_t k = 1; k < times.size(); ++k) {
    const Real difference = abs(fine[k] - coarse[k]);
    passed = passed && is_certainly_less(fine[k], fine[k - 1] + difference);
    grid_error = std::max(grid_error, (difference / fine[0]).approx());
  }
  const double remaining = (fine.back() / fine[0]).approx();
  return {"operator: the energy of a scalar field at a = 0 does not grow",
          passed && grid_error < max_grid_error,
          fmt::format("in {} steps to t = 20, it falls to {:.2e} of its initial value; the grid's "
                      "error is about {:.1e}",
                      times.size() - 1, remaining, grid_error),
          {{"remaining_fraction", fmt::format("{:.3e}", remaining)},
           {"grid_difference", fmt::format("{:.3e}", grid_error)}}};
}

}  // namespace

Comparisons compare_operator_identities(const Execution& execution, const EvolutionSource& source) {
  const auto make_eigenvector_task = [&](const CollocationProblem& problem) {
    return ComparisonTask{"operator: evolution of an eigenvector", [&source, problem] {
                            return Comparisons{compare_eigenvector_evolution(source, problem)};
                          }};
  };
  return run_comparison_tasks(
      {make_eigenvector_task({{-2, 2, Spin(Rational(7, 10))}, Gauge::radial, {10, 3}}),
       make_eigenvector_task({{1, -1, Spin(Rational(9, 10))}, Gauge::cauchy, {8, 3}}),
       {"operator: energy", [&] { return Comparisons{compare_energy_decay(source)}; }}},
      "operator", execution);
}

}  // namespace kerrball::verify
