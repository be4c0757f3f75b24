#include "kerrball/dynamics/eigenvectors.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include <fmt/format.h>

#include "kerrball/ball/decimal.hpp"
#include "kerrball/ball/relative.hpp"
#include "kerrball/collocation/spectrum.hpp"
#include "kerrball/dynamics/condition.hpp"
#include "kerrball/dynamics/matrices.hpp"
#include "kerrball/eigen/approx_diagonaliser.hpp"
#include "kerrball/eigen/norm.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/float_environment.hpp"
#include "kerrball/support/interrupt.hpp"
#include "kerrball/support/memory.hpp"

namespace kerrball {
namespace {

/// The precision doubles after each attempt.
constexpr int max_eigenvector_attempts = 5;
constexpr long eigenvector_guard_bits = 64;

Diagonaliser make_frequency_diagonaliser(const OperatorProblem& problem,
                                         const Execution& execution) {
  return Diagonaliser(
      [&problem](Precision precision) { return build_frequency_matrix(problem, precision); },
      execution);
}

/// Sorts and scales the eigenpairs. Returns nullopt if a ball is too wide.
std::optional<Eigendecomposition> normalise_eigenvectors(const Eigendecomposition& system,
                                                         long digits, Precision precision) {
  const long n = system.right.rows();
  std::vector<long> order(n);
  std::iota(order.begin(), order.end(), 0L);
  std::ranges::stable_sort(order, {},
                           [&](long k) { return get_damping_sort_key(system.values[k]); });
  Eigendecomposition result{{}, Matrix(n, n, precision), Matrix(n, n, precision)};
  for (long column = 0; column < n; ++column) {
    check_interrupt();
    const long k = order[column];
    long pivot = 0;
    while (pivot < n && acb_contains_zero(system.right.entry(pivot, k)) != 0) ++pivot;
    if (pivot == n || !has_digits(system.values[k], digits)) return std::nullopt;
    const Complex scale = system.right.get(pivot, k).at(precision);
    const Complex inverse_scale = 1 / scale;
    result.values.push_back(system.values[k]);
    for (long i = 0; i < n; ++i) {
      const Complex right =
          i == pivot ? Complex(1, precision) : system.right.get(i, k) * inverse_scale;
      const Complex left = system.left.get(k, i) * scale;
      if (!has_digits(right, digits) || !has_digits(left, digits)) return std::nullopt;
      result.right.set(i, column, right);
      result.left.set(column, i, left);
    }
  }
  return result;
}

/// The index of the simple eigenvalue in `omega`, if no other can be in it.
std::optional<long> find_simple_eigenvalue(const Eigendecomposition& system, const Complex& omega) {
  const auto intersects = [&](const Complex& value) { return value.overlaps(omega); };
  if (std::ranges::count_if(system.values, intersects) != 1) return std::nullopt;
  const long k = std::ranges::find_if(system.values, intersects) - system.values.begin();
  return system.is_simple(k) ? std::optional(k) : std::nullopt;
}

/// The projection of `state` on eigenvector k, at sigma = x = 1; nullopt if the ball is too wide.
std::optional<Complex> compute_matrix_amplitude(const Eigendecomposition& system, long k,
                                                const Matrix& state, long digits) {
  Complex amplitude(0, std::max(system.left.precision(), state.precision()));
  acb_dot(amplitude.raw(), nullptr, 0, system.left.entry(k, 0), 1, state.entry(0, 0), 1,
          state.rows(), amplitude.precision());
  amplitude *= system.right.get(0, k);
  // Symmetry makes many amplitudes exactly 0, which no precision can prove.
  const long zero_exponent =
      eigen::infinity_norm(state).exponent() - 2 - digits_to_bits(2 * digits + 10);
  const bool is_negligible =
      amplitude.contains_zero() && bound_radius(amplitude).exponent() <= zero_exponent;
  if (is_negligible || has_relative_digits(amplitude, digits)) return amplitude;
  return std::nullopt;
}

/// Adds the quantities that are absent from `results` and that `system` determines.
void update_matrix_extras(std::vector<MatrixExtras>& results, const OperatorProblem& problem,
                          const EigenvalueExtras& extras, const std::vector<Complex>& omegas,
                          const Eigendecomposition& system, long digits, long bits,
                          const Execution& execution) {
  const Matrix state = extras.initial_data
                           ? build_initial_state(*extras.initial_data, problem.collocation,
                                                 std::max(bits, system.left.precision()))
                           : Matrix();
  std::vector<long> indices;
  std::vector<MatrixExtras*> lacking_condition;
  for (std::size_t i = 0; i < omegas.size(); ++i) {
    check_interrupt();
    MatrixExtras& result = results[i];
    const std::optional<long> k = find_simple_eigenvalue(system, omegas[i]);
    if (!k) continue;
    if (extras.initial_data && !result.amplitude)
      result.amplitude = compute_matrix_amplitude(system, *k, state, digits);
    if (extras.condition && !result.condition) {
      indices.push_back(*k);
      lacking_condition.push_back(&result);
    }
  }
  if (indices.empty()) return;
  const std::vector<Real> conditions =
      enclose_condition_numbers(problem, system, indices, bits, execution);
  for (std::size_t i = 0; i < indices.size(); ++i) {
    if (has_relative_digits(conditions[i], digits)) lacking_condition[i]->condition = conditions[i];
  }
}

}  // namespace

void require_diagonalisation_memory(const OperatorProblem& problem, long digits) {
  validate(problem);
  require_digits(digits);
  const Grid& grid = problem.collocation.grid;
  require_memory(1.5 * estimate_qr_memory(grid.matrix_size(), digits),
                 fmt::format("diagonalising the grid {} at {} digits", grid.to_string(), digits));
}

Eigendecomposition prove_matrix_eigenvectors(const OperatorProblem& problem, long digits,
                                             const Execution& execution) {
  const FloatEnvironmentGuard float_environment;
  require_diagonalisation_memory(problem, digits);
  Diagonaliser diagonaliser = make_frequency_diagonaliser(problem, execution);
  long bits = digits_to_bits(digits) + eigenvector_guard_bits;
  for (int attempt = 0; attempt < max_eigenvector_attempts; ++attempt, bits *= 2) {
    const Eigendecomposition system = diagonaliser.compute(bits).enclose_eigenvectors();
    auto result = normalise_eigenvectors(system, digits, std::max(bits, system.left.precision()));
    if (result) return std::move(*result);
  }
  throw Unproved(
      fmt::format("an eigenvalue may be repeated: the eigenvectors are not determined "
                  "to {} digits at {} bits",
                  digits, bits / 2));
}

std::vector<MatrixExtras> prove_matrix_extras(const OperatorProblem& problem,
                                              const EigenvalueExtras& extras,
                                              const std::vector<Complex>& omegas, long digits,
                                              const Execution& execution) {
  const FloatEnvironmentGuard float_environment;
  require_diagonalisation_memory(problem, digits);
  const auto is_complete = [&](const MatrixExtras& result) {
    return (!extras.condition || result.condition) && (!extras.initial_data || result.amplitude);
  };
  std::vector<MatrixExtras> results(omegas.size());
  Diagonaliser diagonaliser = make_frequency_diagonaliser(problem, execution);
  std::string cause = "the eigenvalue is not separated from all others, or is too ill conditioned";
  try {
    long bits = digits_to_bits(digits) + eigenvector_guard_bits;
    for (int attempt = 0;
         attempt < max_eigenvector_attempts && !std::ranges::all_of(results, is_complete);
         ++attempt, bits *= 2) {
      const Eigendecomposition system = diagonaliser.compute(bits).enclose_eigenvectors();
      update_matrix_extras(results, problem, extras, omegas, system, digits, bits, execution);
    }
  } catch (const Unproved& error) {
    cause = error.what();
  }
  for (MatrixExtras& result : results) {
    if (!is_complete(result)) result.cause = cause;
  }
  return results;
}

}  // namespace kerrball
