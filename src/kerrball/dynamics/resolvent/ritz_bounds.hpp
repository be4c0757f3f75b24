// Bounds on the largest eigenvalue of M = S* S from a few trial vectors, where S is a Shift. See
// docs/proofs/pseudospectrum.md.
#pragma once

#include <span>
#include <vector>

#include "kerrball/dynamics/resolvent/expansion.hpp"

namespace kerrball::resolvent {

struct TrialBasis {
  const Shift* shift;
  /// Encloses the squared Frobenius norm of S, which is the trace of M.
  Real trace;
  /// Any columns, best first. Their radii are ignored.
  Matrix vectors;
};

/// For the orthonormal vectors q_j that Gram-Schmidt makes of a TrialBasis. No entry is finite if
/// the vectors are not proved independent.
struct RitzBounds {
  Real trace;
  std::vector<Real> quotients;  ///< q_j* M q_j
  std::vector<Real> residuals;  ///< exact upper bounds of the distance of M q_j from span(q_j)
  /// Approximately M q_j, each with its own scale: a better basis.
  Matrix approx_images;

  /// Encloses the 2-norm of S, using the trace.
  Real enclose_norm() const;
  /// The same, using an upper bound of its second singular value. Not finite unless that is below
  /// the first.
  Real enclose_norm(const Real& second_singular_value) const;
};

/// One for each basis. The bases share their matrix products.
std::vector<RitzBounds> compute_ritz_bounds(const Expansion& expansion,
                                            std::span<const TrialBasis> bases);

}  // namespace kerrball::resolvent
