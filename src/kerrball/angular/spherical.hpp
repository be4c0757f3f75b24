// Spin-weighted spherical harmonics of one s and m, as functions of x = cos(theta):
//   Y_l(x) = sqrt(2 pi) sY_lm(theta, 0) = (1 + x)^(|m - s|/2) (1 - x)^(|m + s|/2) p_l(x),
// with p_l a polynomial of degree l - lowest_l(s, m). They are orthonormal on [-1, 1], and p_l(1)
// has the sign (-1)^max(m, -s), as in Goldberg et al. (1967) with the Condon-Shortley phase.
#pragma once

#include <array>
#include <functional>
#include <vector>

#include "kerrball/ball/complex.hpp"

namespace kerrball {

/// A function with its first and second derivatives.
template <class Ball>
using TwoJet = std::array<Ball, 3>;

/// The first `count` harmonics. Index k corresponds to l = lowest_l(s, m) + k.
class SphericalHarmonics {
 public:
  SphericalHarmonics(int s, int m, int count, Precision precision);

  /// x Y_k = coupling(k - 1) Y_(k-1) + mean_x(k) Y_k + coupling(k) Y_(k+1), for k < count.
  Real coupling(int k) const { return k < 0 ? Real(0, precision_) : coupling_.at(k); }
  const Real& mean_x(int k) const { return mean_x_.at(k); }

  /// Returns all p_l(x). The recurrence loses up to two bits per step.
  std::vector<Real> evaluate_polynomials(const Real& x) const;
  /// (1 + x)^|m - s| (1 - x)^|m + s|, under which the p_l are orthonormal.
  Real weight(const Real& x) const;
  /// The weight's square root, Y_l / p_l, for x in [-1, 1].
  Real envelope(const Rational& x) const;

  /// Returns all Y_l with their derivatives in theta, at x = cos(theta) in [-1, 1].
  std::vector<TwoJet<Real>> evaluate_jets(const Rational& x) const;

  /// Returns the c_l with f = sum of c_l p_l, for a polynomial f of degree less than `count`.
  std::vector<Complex> expand_polynomial(const std::function<Complex(const Real&)>& f) const;

 private:
  /// The constant polynomial of the lowest l.
  Real compute_lowest_polynomial() const;

  int delta1_;
  int delta2_;
  Precision precision_;
  int sign_;
  std::vector<Real> coupling_;
  std::vector<Real> mean_x_;
};

}  // namespace kerrball
