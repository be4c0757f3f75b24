// The eigenfunction of an enclosed spheroidal eigenvalue. Trusted: see docs/proofs/harmonics.md.
#pragma once

#include <optional>
#include <vector>

#include "kerrball/angular/harmonic.hpp"
#include "kerrball/angular/operator.hpp"

namespace kerrball {

class SpheroidalFunction {
 public:
  /// Encloses the eigenfunction of every eigenpair (c, A) in the balls, with C_(label.l) > 0, at
  /// the precision of c. The truncation error of the C up to l_max is about 2^-bits. Returns
  /// nullopt if the balls are too wide to prove uniqueness and C_(label.l) != 0.
  static std::optional<SpheroidalFunction> enclose(const HarmonicLabel& label, const Complex& c,
                                                   const Complex& separation, int l_max,
                                                   Precision bits);

  /// l_max must not exceed the l_max that was passed to enclose().
  Mixing compute_mixing(int l_max) const;
  /// The points must lie in [-1, 1].
  std::vector<Complex> evaluate_at(const std::vector<Rational>& points) const;
  /// S with its derivatives in theta, at points x = cos(theta) in [-1, 1].
  std::vector<TwoJet<Complex>> evaluate_jets_at(const std::vector<Rational>& points) const;

  /// Divides S by the principal square root of the integral of S^2. Returns false, and changes
  /// nothing, unless that integral is proved to lie off the branch cut of the root.
  bool apply_square_norm();

 private:
  SpheroidalFunction(const HarmonicLabel& label, bool is_real, PinnedVector vector);
  Complex normalise(const Complex& z) const;

  HarmonicLabel label_;
  bool is_real_;
  PinnedVector vector_;
  Complex scale_;  ///< C = scale v
};

/// Whether every ball satisfies has_settled_digits().
bool has_settled_digits_in_all(const std::vector<Complex>& balls, long digits);

}  // namespace kerrball
