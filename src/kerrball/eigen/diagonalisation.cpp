#include "kerrball/eigen/diagonalisation.hpp"

#include "kerrball/eigen/norm.hpp"
#include "kerrball/eigen/residuals.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball {
namespace {

/// A lower bound of the distance from values[k] to all others.
Magnitude bound_gap_below(const std::vector<Complex>& values, long k) {
  Magnitude gap = Magnitude::infinity();
  Complex difference;
  for (long j = 0; j < std::ssize(values); ++j) {
    if (j == k) continue;
    acb_sub(difference.raw(), values[k].raw(), values[j].raw(), 64);
    const Magnitude distance = bound_abs_below(difference);
    if (distance < gap) gap = distance;
  }
  return gap;
}

}  // namespace

// With E = I - Y X and e = |E| < 1: G = (I - E)^-1 F, and X^-1 = Y + E X^-1. All norms are
// infinity-norms, which bound the 1- and 2-norms up to a factor n.
Diagonalisation::Diagonalisation(const eigen::ApproxEigensystem& guess,
                                 const eigen::Residuals& residuals,
                                 const std::vector<long>& exponents)
    : values_(guess.values), right_(guess.right), inverse_(guess.left) {
  const long n = right_.rows();
  const Magnitude e = eigen::infinity_norm(residuals.e());
  const Magnitude margin = subtract_lower(Magnitude(1), e);
  residual_bound_ = Magnitude(n) * eigen::infinity_norm(residuals.f()) / margin;
  for (long j = 0; j < n; ++j) {
    Magnitude largest;
    for (long i = 0; i < n; ++i) largest.update_max(Magnitude::from_ball(inverse_.entry(i, j)));
    const Magnitude error = e * largest / margin;
    for (long i = 0; i < n; ++i) {
      acb_add_error_mag(inverse_.entry(i, j), error.raw());
      acb_mul_2exp_si(inverse_.entry(i, j), inverse_.entry(i, j), -exponents[j]);
      acb_mul_2exp_si(right_.entry(j, i), right_.entry(j, i), exponents[j]);
    }
  }
}

// Let |G| <= g, and let d_k be more than 4 g from all other d_j. Then D + G has one eigenvalue
// within g of d_k. Scaled to v_k = w_k = 1, the other entries of its right and left eigenvectors v
// and w are at most eta = g / (gap - g) in modulus. Those of A are X v and w X^-1 / (w v).
Eigendecomposition Diagonalisation::enclose_eigenvectors() const {
  const long n = right_.rows();
  const Magnitude& g = residual_bound_;
  std::vector<Magnitude> row_sums(n), column_sums(n);
  for (long i = 0; i < n; ++i) {
    for (long j = 0; j < n; ++j) {
      row_sums[i] += Magnitude::from_ball(right_.entry(i, j));
      column_sums[j] += Magnitude::from_ball(inverse_.entry(i, j));
    }
  }
  Eigendecomposition result{values_, right_, inverse_};
  for (long k = 0; k < n; ++k) {
    check_interrupt();
    acb_add_error_mag(result.values[k].raw(), g.raw());
    const Magnitude gap = bound_gap_below(values_, k);
    const Magnitude eta = g / subtract_lower(gap, g);
    // |w v - 1| <= product_error, so |1 / (w v) - 1| <= scale_error.
    const Magnitude product_error = Magnitude(n) * eta * eta;
    const Magnitude scale_error = product_error / subtract_lower(Magnitude(1), product_error);
    const bool is_isolated = ldexp(g, 2) < gap && scale_error.is_finite();
    for (long i = 0; i < n; ++i) {
      acb_ptr right = result.right.entry(i, k);
      acb_ptr left = result.left.entry(k, i);
      if (!is_isolated) {
        acb_indeterminate(right);
        acb_indeterminate(left);
        continue;
      }
      acb_add_error_mag(right, (eta * row_sums[i]).raw());
      // column_sums[i] bounds |w X^-1| too, because |w_j| <= 1.
      acb_add_error_mag(left, ((eta + scale_error) * column_sums[i]).raw());
    }
  }
  return result;
}

}  // namespace kerrball
