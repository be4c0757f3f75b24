#include "kerrball/dynamics/condition.hpp"

#include <array>

#include "kerrball/dynamics/gram.hpp"
#include "kerrball/eigen/norm.hpp"
#include "kerrball/eigen/product.hpp"

namespace kerrball {
namespace {

/// Encloses the inverse of a matrix that is known to be real. Not finite on failure.
Matrix invert_real_matrix(const Matrix& a) {
  const long n = a.rows();
  Matrix result(n, n, a.precision());
  arb_mat_t real, inverse;
  arb_mat_init(real, n, n);
  arb_mat_init(inverse, n, n);
  for (long i = 0; i < n; ++i) {
    for (long j = 0; j < n; ++j) arb_set(arb_mat_entry(real, i, j), acb_realref(a.entry(i, j)));
  }
  if (arb_mat_inv(inverse, real, a.precision()) != 0) {
    acb_mat_set_arb_mat(result.raw(), inverse);
  } else {
    acb_mat_indeterminate(result.raw());
  }
  arb_mat_clear(real);
  arb_mat_clear(inverse);
  return result;
}

/// Adds v* form v to sums[k] for each column v, of index k, of `vectors`. `form` is Hermitian.
void add_quadratic_forms(std::vector<Real>& sums, const Matrix& form, const Matrix& vectors,
                         Precision precision, const eigen::Engine& engine) {
  const long tolerance =
      eigen::infinity_norm(form).exponent() + eigen::infinity_norm(vectors).exponent() - precision;
  const Matrix image = eigen::enclose_product(form, vectors, tolerance, engine);
  engine.for_each(vectors.columns(), vectors.rows(), [&](long k) {
    for (long i = 0; i < vectors.rows(); ++i)
      sums[k] += (conj(vectors.get(i, k)) * image.get(i, k)).real();
  });
}

}  // namespace

std::vector<Real> enclose_condition_numbers(const OperatorProblem& problem,
                                            const Eigendecomposition& system,
                                            const std::vector<long>& indices, long bits,
                                            const Execution& execution) {
  // Each derivative raises the condition number of G by a power of the grid size.
  const Precision precision = bits + 64 + 48L * problem.derivatives;
  const std::array<Matrix, 2> blocks = build_gram_blocks(problem, precision);
  std::array<Matrix, 2> inverses;
  parallel_for(2, execution, "inverting the Gram matrix",
               [&](std::size_t block) { inverses[block] = invert_real_matrix(blocks[block]); });

  const eigen::Engine engine{execution};
  const long half = blocks[0].rows();
  const long count = std::ssize(indices);
  std::vector<Real> right_squares(count), left_squares(count);
  for (long block = 0; block < 2; ++block) {
    Matrix right(half, count, precision), left(half, count, precision);
    for (long k = 0; k < count; ++k) {
      for (long i = 0; i < half; ++i) {
        acb_set(right.entry(i, k), system.right.entry(block * half + i, indices[k]));
        acb_conj(left.entry(i, k), system.left.entry(indices[k], block * half + i));
      }
    }
    add_quadratic_forms(right_squares, blocks[block], right, precision, engine);
    add_quadratic_forms(left_squares, inverses[block], left, precision, engine);
  }
  std::vector<Real> conditions(count);
  for (long k = 0; k < count; ++k) conditions[k] = sqrt(right_squares[k] * left_squares[k]);
  return conditions;
}

}  // namespace kerrball
