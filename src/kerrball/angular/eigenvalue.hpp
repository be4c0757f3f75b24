// The eigenvalues A of the spin-weighted spheroidal equation, at any real or complex c = a omega.
// Trusted: see docs/proofs/harmonics.md.
#pragma once

#include <optional>

#include "kerrball/angular/isolated.hpp"
#include "kerrball/angular/label.hpp"
#include "kerrball/ball/complex_rational.hpp"

namespace kerrball {

/// The eigenvalue equal to l(l+1) - s(s+1) at c = 0, continued along the straight line to c. For
/// real c it has rank label.index() in increasing order.
class SpheroidalEigenvalue {
 public:
  /// Proves the label. Throws BadInput if the label or c is out of range, and Unproved if the line
  /// passes too close to a branch point.
  SpheroidalEigenvalue(const HarmonicLabel& label, ComplexRational c);

  /// A, with a radius of at most 2^-bits max(1, |A|). Exactly real if c is. Throws Unproved.
  Complex enclose(Precision bits) const;
  /// Runs Newton's method from `guess`. Returns nullopt unless the result is this eigenvalue.
  std::optional<Complex> enclose_from(const Complex& guess, Precision precision) const;

 private:
  HarmonicLabel label_;
  ComplexRational c_;
  IsolatedEigenvalue isolated_;
};

/// Throws BadInput unless |c| <= 1000 for real c, or |c| <= 50 for complex c.
void require_spheroidicity_in_range(const ComplexRational& c);

/// For real c: isolates the eigenvalue at `guess` if its rank is proved to be label.index().
std::optional<IsolatedEigenvalue> isolate_in_order(const HarmonicLabel& label, const Complex& c,
                                                   const Complex& guess);

/// Isolates an eigenvalue near `guess` for every point of the small ball c, at its precision. It is
/// analytic in c. The label is not proved: label.l only selects a non-zero eigenvector entry.
std::optional<IsolatedEigenvalue> isolate_eigenvalue(const HarmonicLabel& label, const Complex& c,
                                                     const Complex& guess);

}  // namespace kerrball
