// Spin-weighted spheroidal harmonics S = sum of C_l' Y_l', at any real or complex c. See
// docs/guides/harmonics.md.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "kerrball/angular/label.hpp"
#include "kerrball/ball/complex_rational.hpp"

namespace kerrball {

/// Enclosures of the C_l' of one harmonic l, normalised by sum |C_l'|^2 = 1 and C_l > 0.
class Mixing {
 public:
  static constexpr int max_l_max = 2000;
  /// The default of l_max - l.
  static constexpr int default_extra_l = 8;

  /// max(|s|, |m|).
  int lowest_l() const { return lowest_l_; }
  int l_max() const { return lowest_l_ + static_cast<int>(coefficients_.size()) - 1; }
  /// From lowest_l() to l_max().
  const std::vector<Complex>& coefficients() const { return coefficients_; }
  const Complex& coefficient(int l) const { return coefficients_.at(l - lowest_l_); }
  /// An exact upper bound of the 2-norm of the coefficients beyond l_max().
  const Real& tail() const { return tail_; }

 private:
  friend class SpheroidalFunction;
  Mixing(int lowest_l, std::vector<Complex> coefficients, Real tail)
      : lowest_l_(lowest_l), coefficients_(std::move(coefficients)), tail_(std::move(tail)) {}

  int lowest_l_;
  std::vector<Complex> coefficients_;
  Real tail_;
};

/// Returns l_max or its default. Throws BadInput unless l <= l_max <= Mixing::max_l_max.
int resolve_l_max(int l, std::optional<int> l_max);

/// The function whose integral over [-1, 1] is 1: |S|^2 or S^2. The second is the first S divided
/// by the principal square root of its integral of S^2, and the C are scaled with it.
enum class HarmonicNorm { modulus, square };

struct HarmonicOptions {
  long digits = 30;
  std::optional<int> l_max = std::nullopt;
  /// The points x = cos(theta) in [-1, 1] at which S is evaluated.
  std::vector<Rational> x = {};
  /// Whether to enclose the first and second derivatives in theta at each x.
  bool with_derivatives = false;
  HarmonicNorm norm = HarmonicNorm::modulus;
};

/// Every ball satisfies has_digits(), and is exactly real if c is.
struct Harmonic {
  Complex separation;  ///< A
  Mixing mixing;
  std::vector<Complex> values;  ///< S at each x
  /// dS/dtheta and d^2S/dtheta^2 at each x, if requested.
  std::vector<Complex> first_derivatives = {}, second_derivatives = {};
};

/// Encloses the harmonic whose A is l(l+1) - s(s+1) at c = 0, continued along the straight line to
/// c. Throws BadInput, or Unproved if, for example, the line passes too close to a branch point.
Harmonic prove_harmonic(const HarmonicLabel& label, const ComplexRational& c,
                        const HarmonicOptions& options = {});

}  // namespace kerrball
