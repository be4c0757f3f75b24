// Encloses one spheroidal eigenvalue on a disc of c. Trusted: see docs/proofs/harmonics.md.
//
// For u = exp(-c x) S, the equation is tridiagonal in spherical harmonics. Its eigenvalues are the
// zeros of a division-free determinant F(A, c). High-order Taylor models in c separate even the
// pairs whose splitting is exp(-2 |Re c|).
#pragma once

#include <optional>

#include "kerrball/analytic/taylor_model.hpp"
#include "kerrball/angular/isolated.hpp"

namespace kerrball {

/// The spheroidal equation for s and m on the disc c = centre + t half, |t| <= 1.
struct SpheroidalDisc {
  int s;
  int m;
  Complex centre;
  Complex half;
  /// Row count of the determinant. The contribution of the other rows is bounded.
  int rows;
};

/// |P(A + z) - value - derivative z| <= remainder |z|^2 for |z| <= 1, at every t.
struct MinorExpansion {
  TaylorModel value;
  TaylorModel derivative;
  Magnitude remainder;
};

/// F = last + T previous, where T is analytic and |T| <= tail.
struct DeterminantExpansion {
  MinorExpansion last;
  MinorExpansion previous;
  Magnitude tail;
};

/// Expands F about A = separation(t), with `terms` powers of t in the value and half as many in the
/// derivative. Returns nullopt if disc.rows is too small to bound the omitted rows.
std::optional<DeterminantExpansion> expand_determinant(const SpheroidalDisc& disc,
                                                       const TaylorModel& separation, long terms);

/// Applies Rouche's theorem to show that exactly one eigenvalue lies near a polynomial at every t.
class EigenvalueBranch {
 public:
  EigenvalueBranch(const SpheroidalDisc& disc, const TaylorModel& proposal, long terms);

  /// The eigenvalue at t = -1 or 1, or nullopt if the proof failed. The two ends are joined by a
  /// branch that is continuous and isolated on the disc.
  std::optional<IsolatedEigenvalue> isolate_at_end(int t) const;
  /// The eigenvalue at t = 1, if the one at t = -1 is proved to be `start`.
  std::optional<IsolatedEigenvalue> continue_from(const IsolatedEigenvalue& start) const;

  /// Approximately |F/F'| and |F''/2F'|. The proof requires a small product.
  const Magnitude& residual() const { return residual_; }
  const Magnitude& curvature() const { return curvature_; }
  /// Relative error of the polynomial approximation of F'. The proof requires less than 1/2.
  const Magnitude& derivative_error() const { return derivative_error_; }

 private:
  TaylorModel polynomial_;
  Magnitude derivative_error_ = Magnitude(1);
  Magnitude residual_;
  Magnitude curvature_;
};

}  // namespace kerrball
