// Proves a Kerr mode from a guess. See docs/proofs/kerr-mode.md.
#pragma once

#include <utility>

#include "kerrball/kerr/labels.hpp"
#include "kerrball/modes/proof_options.hpp"
#include "kerrball/tracking/guess.hpp"

namespace kerrball {

class KerrEnclosure;

/// Refines a guess by Newton's method, and proves by Krawczyk's test that the returned balls
/// contain a mode. Both satisfy has_digits(options.digits) and lie within the guess's search radii.
/// Throws Unproved, or BadInput if `sector` or options.digits is out of range.
KerrEnclosure prove_mode(const Sector& sector, const ModeGuess& guess, const ProofOptions& options);

/// Balls that contain exactly one quasinormal mode (omega, A) of a sector. The wider printed balls
/// may contain another. The enclosure does not certify the labels l and n.
class KerrEnclosure {
 public:
  const Sector& sector() const { return sector_; }
  /// M omega.
  const Complex& omega() const { return omega_; }
  /// A, which is l(l+1) - s(s+1) at a = 0.
  const Complex& separation() const { return separation_; }
  Method method() const { return method_; }

  /// The mode (-conj omega, conj A) of the sector with -m: the conjugate equation.
  KerrEnclosure mirrored() const {
    return {{sector_.s, -sector_.m, sector_.a}, -conj(omega_), conj(separation_), method_};
  }
  /// The same (omega, A) in the sector with -m and -a: the reflection in the equatorial plane.
  KerrEnclosure spin_reversed() const {
    return {{sector_.s, -sector_.m, -sector_.a}, omega_, separation_, method_};
  }

 private:
  friend KerrEnclosure prove_mode(const Sector&, const ModeGuess&, const ProofOptions&);

  KerrEnclosure(Sector sector, Complex omega, Complex separation, Method method)
      : sector_(std::move(sector)),
        omega_(std::move(omega)),
        separation_(std::move(separation)),
        method_(method) {}

  Sector sector_;
  Complex omega_;
  Complex separation_;
  Method method_;
};

}  // namespace kerrball
