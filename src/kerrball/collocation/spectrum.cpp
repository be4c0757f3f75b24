#include "kerrball/collocation/spectrum.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "kerrball/ball/decimal.hpp"
#include "kerrball/collocation/operator.hpp"
#include "kerrball/collocation/separable/completeness.hpp"
#include "kerrball/collocation/separable/solver.hpp"
#include "kerrball/eigen/eigenvalues.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/memory.hpp"

namespace kerrball {

class DenseProof {
 public:
  static std::vector<MatrixEigenvalue> prove_eigenvalues(const MatrixSource& frequency_matrix,
                                                         long digits, const Execution& execution) {
    std::vector<MatrixEigenvalue> result;
    for (const MatrixEnclosure& value :
         certified_eigenvalues(frequency_matrix, digits, execution)) {
      result.push_back({value.ball(), std::nullopt, value.multiplicity()});
    }
    return result;
  }
};

namespace {

MatrixSpectrum check_and_sort(MatrixSpectrum spectrum, long digits) {
  for (const MatrixEigenvalue& value : spectrum.eigenvalues) {
    if (!has_digits(value.omega(), digits)) {
      throw Unproved(
          fmt::format("the enclosure of M omega = {} has fewer than the requested {} digits",
                      proved_digits(value.omega(), 6), digits));
    }
  }
  std::ranges::stable_sort(spectrum.eigenvalues, {}, [](const MatrixEigenvalue& value) {
    return get_damping_sort_key(value.omega());
  });
  return spectrum;
}

}  // namespace

std::pair<float, double> get_damping_sort_key(const Complex& omega) {
  const std::complex<double> z = omega.approx();
  return {-static_cast<float>(z.imag()), -z.real()};
}

MatrixSpectrum prove_dense_spectrum(const MatrixSource& frequency_matrix, long digits,
                                    const Execution& execution) {
  return check_and_sort(
      {DenseProof::prove_eigenvalues(frequency_matrix, digits, execution), Solver::qr, ""}, digits);
}

void require_feasible(const CollocationProblem& problem, long digits, Solver solver) {
  validate(problem);
  require_digits(digits);
  require_memory(solver == Solver::qr ? estimate_qr_memory(problem.grid.matrix_size(), digits)
                                      : estimate_separable_memory(problem.grid, digits),
                 fmt::format("the {} solver on the grid {} at {} digits", to_string(solver),
                             problem.grid.to_string(), digits));
}

MatrixSpectrum prove_matrix_spectrum(const CollocationProblem& problem, long digits, Solver solver,
                                     const Execution& execution, const MatrixSpectrum* previous) {
  require_feasible(problem, digits, solver);
  MatrixSpectrum spectrum{{}, solver, ""};
  if (solver == Solver::separable) {
    try {
      const SeparatedSystem system(problem);
      const auto* const nearby = previous != nullptr ? &previous->eigenvalues : nullptr;
      spectrum.eigenvalues =
          prove_spectrum_complete(find_eigenvalues(system, digits, execution, nearby), system);
    } catch (const Unproved& failure) {
      spectrum = {{}, Solver::qr, failure.what()};
    }
  }
  if (spectrum.solver == Solver::qr) {
    try {
      require_feasible(problem, digits, Solver::qr);
    } catch (const BadInput& rejection) {
      throw Unproved(fmt::format("{}, and {}", spectrum.fallback_reason, rejection.what()));
    }
    const auto build_matrix = [&](Precision precision) {
      return scale_to_frequencies(build_collocation_matrix(problem, precision), problem.sector.a);
    };
    spectrum.eigenvalues = DenseProof::prove_eigenvalues(build_matrix, digits, execution);
  }
  return check_and_sort(std::move(spectrum), digits);
}

}  // namespace kerrball
