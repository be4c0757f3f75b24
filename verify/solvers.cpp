#include "verify/solvers.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace kerrball::verify {
namespace {

ComparisonTask make_solver_task(const CollocationProblem& problem, const Execution& execution) {
  const Sector& sector = problem.sector;
  const std::string title = fmt::format("QR and separable: {} gauge, s = {}, m = {}, a = {}, {}",
                                        to_string(problem.gauge), sector.s, sector.m,
                                        sector.a.to_string(), problem.grid.to_string());
  const auto run = [=]() -> Comparisons {
    constexpr long digits = 30;
    const MatrixSpectrum separable =
        prove_matrix_spectrum(problem, digits, Solver::separable, execution);
    if (separable.solver != Solver::separable) return {{title, false, separable.fallback_reason}};
    const MatrixSpectrum qr = prove_matrix_spectrum(problem, digits, Solver::qr, execution);
    const bool paired =
        match_one_to_one(get_matrix_frequencies(qr), get_matrix_frequencies(separable));
    return {{title,
             paired,
             fmt::format("{} balls {} one to one at {} digits", qr.eigenvalues.size(),
                         paired ? "match" : "do not match", digits),
             {{"qr_eigenvalues", qr.eigenvalues.size()},
              {"separable_eigenvalues", separable.eigenvalues.size()},
              {"digits", digits}}}};
  };
  return {title, run};
}

}  // namespace

bool match_one_to_one(const std::vector<Complex>& first, const std::vector<Complex>& second) {
  std::vector<Complex> unpaired = second;
  for (const Complex& ball : first) {
    const auto match = std::find_if(unpaired.begin(), unpaired.end(),
                                    [&](const Complex& other) { return ball.overlaps(other); });
    if (match == unpaired.end()) return false;
    unpaired.erase(match);
  }
  return unpaired.empty();
}

std::vector<Complex> get_matrix_frequencies(const MatrixSpectrum& spectrum) {
  std::vector<Complex> frequencies;
  frequencies.reserve(spectrum.eigenvalues.size());
  for (const MatrixEigenvalue& value : spectrum.eigenvalues) frequencies.push_back(value.omega());
  return frequencies;
}

Comparisons compare_solvers(bool full, const Execution& execution) {
  const auto make_task = [&](Gauge gauge, int s, int m, const char* a, Grid grid) {
    return make_solver_task({{s, m, Spin::parse(a)}, gauge, grid}, {execution.threads});
  };
  Comparisons comparisons = run_comparison_tasks(
      {make_task(Gauge::radial, -2, 2, "0.7", {12, 4}),
       make_task(Gauge::cauchy, -2, 2, "0.7", {12, 4}),
       make_task(Gauge::radial, 1, -1, "1", {10, 3}), make_task(Gauge::cauchy, 0, 0, "0", {9, 4})},
      "comparing solvers", execution);
  if (full) {
    // Runs separately, so that it can use all threads.
    const CollocationProblem paper{{-2, 2, Spin::parse("0.7")}, Gauge::radial, {55, 11}};
    comparisons.push_back(
        run_comparison_tasks({make_solver_task(paper, execution)}, "comparing solvers", {})
            .front());
  }
  return comparisons;
}

}  // namespace kerrball::verify
