#include "kerrball/dynamics/pseudospectrum.hpp"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "kerrball/dynamics/gram.hpp"
#include "kerrball/dynamics/matrices.hpp"
#include "kerrball/dynamics/resolvent/matrix_norms.hpp"
#include "kerrball/eigen/product.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/float_environment.hpp"
#include "kerrball/support/interrupt.hpp"
#include "kerrball/support/memory.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball {
namespace {

/// Writes U and U^-1, for the real symmetric block = U* U, to the diagonal blocks of `factor` and
/// `inverse` that start at `first`. The entries are not finite if a pivot is not proved positive.
void factorise_gram_block(const Matrix& block, long first, Matrix& factor, Matrix& inverse) {
  const Precision precision = factor.precision();
  const long row_step = 2 * factor.columns();  // in real balls
  const auto get_part = [first](Matrix& a, long i, long j) {
    return acb_realref(a.entry(first + i, first + j));
  };
  for (long j = 0; j < block.rows(); ++j) {
    check_interrupt();
    for (long i = 0; i <= j; ++i) {
      arb_ptr entry = get_part(factor, i, j);
      arb_dot(entry, acb_realref(block.entry(i, j)), 1, get_part(factor, 0, i), row_step,
              get_part(factor, 0, j), row_step, i, precision);
      if (i < j) arb_div(entry, entry, get_part(factor, i, i), precision);
      if (i == j) arb_sqrt(entry, entry, precision);
    }
    // Column j of U^-1 U = 1.
    arb_one(get_part(inverse, j, j));
    for (long i = 0; i <= j; ++i) {
      arb_ptr entry = get_part(inverse, i, j);
      arb_dot(entry, entry, 1, get_part(inverse, i, i), 2, get_part(factor, i, j), row_step, j - i,
              precision);
      arb_div(entry, entry, get_part(factor, j, j), precision);
    }
  }
}

/// Whether L is proved singular. If the radial part of L1 and V vanish at sigma = 0, L1 is block
/// triangular, and its block there is the angular part. With alpha0 = 0, that annihilates
/// constants.
bool has_zero_eigenvalue(const OperatorProblem& problem) {
  constexpr Precision precision = 128;
  const auto is_exact_zero = [](const Complex& z) { return acb_is_zero(z.raw()) != 0; };
  const auto [radial, angular] = problem.collocation.coefficients(precision);
  const Complex sigma(0, precision);
  if (!is_exact_zero(evaluate_polynomial(radial.alpha1, sigma)) ||
      !is_exact_zero(evaluate_polynomial(radial.alpha0, sigma)) ||
      !std::ranges::all_of(angular.alpha0, is_exact_zero))
    return false;
  if (!problem.perturbation) return true;
  const std::vector<Complex> v =
      problem.perturbation->evaluate(problem.collocation, precision, "the perturbation");
  return std::all_of(v.end() - problem.collocation.grid.n2, v.end(), is_exact_zero);
}

}  // namespace

Matrix build_orthonormal_frequency_matrix(const OperatorProblem& problem, Precision precision,
                                          const Execution& execution) {
  const long n = problem.collocation.grid.matrix_size();
  const auto get_size_bits = [](const Matrix& a) {
    return std::max(resolvent::bound_frobenius_norm(a).exponent(), 0L);
  };
  // The radii of a Cholesky factor grow with each row.
  const Precision first_precision = precision + n + 128;
  for (Precision working = first_precision;; working *= 2) {
    execution.report_progress("norm", 0);
    const std::array<Matrix, 2> blocks = build_gram_blocks(problem, working);
    Matrix factor(n, n, working);
    Matrix inverse(n, n, working);
    parallel_for(2, execution, "norm", [&](std::size_t i) {
      factorise_gram_block(blocks[i], static_cast<long>(i) * n / 2, factor, inverse);
    });
    const long factor_bits = get_size_bits(factor);
    const long guard_bits = factor_bits + get_size_bits(inverse) + 2 * resolvent::count_bits(n);
    if (resolvent::bound_frobenius_radius(inverse).exponent() > -precision - guard_bits) {
      if (working < 32 * first_precision) continue;
      throw Unproved(fmt::format("the Gram matrix could not be factorised at {} bits", working));
    }
    const eigen::Engine engine{execution};
    const Matrix a = build_frequency_matrix(problem, precision + guard_bits + 16);
    const long tolerance = -precision - factor_bits - resolvent::count_bits(n);
    return eigen::enclose_product(factor, eigen::enclose_product(a, inverse, tolerance, engine),
                                  -precision, engine);
  }
}

void validate_epsilon_request(const OperatorProblem& problem,
                              std::span<const ComplexRational> frequencies, long digits) {
  validate(problem);
  if (digits < 1 || digits > max_epsilon_digits) {
    throw BadInput(
        fmt::format("digits = {} is out of range: expected 1 to {}", digits, max_epsilon_digits));
  }
  const Rational limit = max_frequency_part;
  for (const ComplexRational& z : frequencies) {
    if (abs(z.re) > limit || abs(z.im) > limit) {
      throw BadInput(fmt::format("the frequency {} is out of range: expected |Re| and |Im| <= {}",
                                 quote(z.to_string()), max_frequency_part));
    }
  }
  const Grid& grid = problem.collocation.grid;
  require_memory(resolvent::estimate_resolvent_memory(grid.matrix_size(), digits),
                 "the pseudospectrum on the grid " + grid.to_string());
}

resolvent::SingularValueMap enclose_epsilons(const OperatorProblem& problem,
                                             std::span<const ComplexRational> frequencies,
                                             long digits, const Execution& execution) {
  const FloatEnvironmentGuard float_environment;
  validate_epsilon_request(problem, frequencies, digits);
  const auto assemble = [&](Precision precision) {
    return build_orthonormal_frequency_matrix(problem, precision, execution);
  };
  const bool is_singular = has_zero_eigenvalue(problem);
  const auto is_known_eigenvalue = [&](const ComplexRational& z) {
    return is_singular && z == ComplexRational{0};
  };
  std::vector<ComplexRational> points(frequencies.begin(), frequencies.end());
  std::erase_if(points, is_known_eigenvalue);
  resolvent::SingularValueMap map = resolvent::enclose_smallest_singular_values(
      assemble, problem.collocation.grid.matrix_size(), points, digits, execution);
  std::vector<resolvent::SingularValue> values(frequencies.size());  // exactly 0
  for (std::size_t i = 0, next = 0; i < frequencies.size(); ++i) {
    if (!is_known_eigenvalue(frequencies[i])) values[i] = std::move(map.values[next++]);
  }
  map.values = std::move(values);
  return map;
}

}  // namespace kerrball
