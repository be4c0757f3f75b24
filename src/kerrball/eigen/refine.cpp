#include "kerrball/eigen/refine.hpp"

#include <algorithm>

#include "kerrball/eigen/norm.hpp"
#include "kerrball/eigen/product.hpp"

namespace kerrball::eigen {
namespace {

/// The minimum predicted gain of a step.
constexpr long min_gain_bits = 4;

/// Adds the midpoints of `step` to `a`, whose precision becomes `precision`.
void add_step(Matrix& a, Matrix step, Precision precision, const Engine& engine) {
  Matrix sum(a.rows(), a.columns(), precision);
  acb_mat_swap(sum.raw(), step.raw());
  engine.for_each(a.rows(), [&](long i) {
    for (long j = 0; j < a.columns(); ++j) {
      acb_add(sum.entry(i, j), sum.entry(i, j), a.entry(i, j), precision);
      acb_get_mid(sum.entry(i, j), sum.entry(i, j));
    }
  });
  a = std::move(sum);
}

}  // namespace

// To first order, with Z_ij = F_ij / (d_j - d_i) off the diagonal:
//   d <- d + diag F,   X <- X (I + Z),   Y <- (I + E - Z) Y.
// Pairs too close to separate get Z_ij = 0. If they belong to a repeated eigenvalue with a full
// set of eigenvectors, their F_ij is of second order already.
bool refine_eigensystem(ApproxEigensystem& guess, const Residuals& residuals,
                        const Engine& engine) {
  const long n = guess.right.rows();
  const Matrix& f = residuals.f();
  const Residuals::Sizes& sizes = residuals.sizes();
  const long e_size = infinity_norm(residuals.e()).exponent();
  if (e_size > -min_gain_bits || sizes.f >= Magnitude::exponent_limit) return false;

  const long tolerance = std::min(sizes.tolerance - sizes.a, 0L);
  const Precision precision = std::max(sizes.y, 0L) - tolerance + 16;
  std::vector<Complex> values(n);
  for (long i = 0; i < n; ++i) values[i] = (guess.values[i].at(precision) + f.get(i, i)).midpoint();

  const Precision z_precision = std::max(sizes.f - sizes.tolerance, 0L) + 32;
  Matrix z(n, n, z_precision);
  std::vector<Magnitude> unresolved(n);
  engine.for_each(n, [&](long i) {
    Complex gap;
    for (long j = 0; j < n; ++j) {
      if (j == i) continue;
      acb_sub(gap.raw(), values[j].raw(), values[i].raw(), z_precision);
      if (Magnitude::from_ball(gap.raw()).exponent() <= sizes.f + min_gain_bits + 2) {
        unresolved[i] += Magnitude::from_ball(f.entry(i, j));
      } else {
        acb_div(z.entry(i, j), f.entry(i, j), gap.raw(), z_precision);
        acb_get_mid(z.entry(i, j), z.entry(i, j));
      }
    }
  });
  long error = sizes.f + std::max(infinity_norm(z).exponent(), e_size);
  for (const Magnitude& size : unresolved) error = std::max(error, size.exponent());
  if (error > sizes.f - min_gain_bits) return false;

  engine.execution.report_progress("refinement", 0);
  add_step(guess.right, approx_product(guess.right, z, tolerance - sizes.y, engine), precision,
           engine);
  engine.execution.report_progress("refinement", 0.5);
  acb_mat_sub(z.raw(), residuals.e().raw(), z.raw(), precision);
  add_step(guess.left, approx_product(z, guess.left, tolerance, engine), precision, engine);
  guess.values = std::move(values);
  guess.error = std::max(error, sizes.tolerance);
  engine.execution.report_progress("refinement", 1);
  return true;
}

}  // namespace kerrball::eigen
