#include "kerrball/eigen/residuals.hpp"

#include <algorithm>
#include <bit>
#include <stdexcept>

#include <fmt/format.h>

#include "kerrball/eigen/norm.hpp"
#include "kerrball/eigen/product.hpp"
#include "kerrball/support/errors.hpp"

namespace kerrball::eigen {

Residuals::Residuals(const Matrix& a, const ApproxEigensystem& guess, long target_exponent,
                     const Engine& engine, long inverse_exponent)
    : values_(guess.values) {
  const long n = a.rows();
  const Matrix& x = guess.right;
  const Matrix& y = guess.left;
  if (a.columns() != n || x.columns() != n || y.rows() != n || std::ssize(values_) != n) {
    throw std::invalid_argument(
        fmt::format("the guess has {} values, {} right and {} left eigenvectors: expected {} each "
                    "for a {}x{} matrix",
                    values_.size(), x.columns(), y.rows(), n, n, a.columns()));
  }
  sizes_.a = infinity_norm(a).exponent();
  sizes_.y = infinity_norm(y).exponent();
  if (std::max(sizes_.a, sizes_.y) >= Magnitude::exponent_limit) {
    throw Unproved(fmt::format("the norm of {} is not finite",
                               sizes_.a >= sizes_.y ? "the matrix" : "the left eigenvectors"));
  }
  // A row sums n errors.
  const long row_sum_bits = std::bit_width<unsigned long>(n);
  const long squared = std::min(2 * (guess.error - sizes_.a), -32L) - row_sum_bits;
  sizes_.tolerance = std::max(sizes_.a + squared, target_exponent - row_sum_bits);

  engine.execution.report_progress("residuals", 0);
  {
    Matrix residual = enclose_product(a, x, sizes_.tolerance - sizes_.y, engine);
    const Precision precision = residual.precision();
    engine.for_each(n, [&](long i) {
      for (long j = 0; j < n; ++j) {
        acb_submul(residual.entry(i, j), x.entry(i, j), values_[j].raw(), precision);
      }
    });
    engine.execution.report_progress("residuals", 0.3);
    f_ = enclose_product(y, residual, sizes_.tolerance, engine);
  }
  sizes_.f = infinity_norm(f_).exponent();

  // E affects Gershgorin's bounds only through E F.
  engine.execution.report_progress("residuals", 0.6);
  e_ = enclose_product(
      y, x,
      std::max(squared, std::min(target_exponent - sizes_.f, inverse_exponent) - row_sum_bits),
      engine);
  acb_mat_neg(e_.raw(), e_.raw());
  for (long i = 0; i < n; ++i) e_.set(i, i, e_.get(i, i) + 1);
  engine.execution.report_progress("residuals", 1);
}

}  // namespace kerrball::eigen
