// The hyperboloidal Teukolsky operator L1 + s L2 - s^2 w of Assaad & Panosso Macedo (2025), which
// is a sum R(s) + T(s) of an operator in sigma and one in x. On a product of functions of one
// variable, R(s) = A and T(s) = -A, where A is l(l+1) - p(p+1) at a = 0 and p is the spin weight.
#pragma once

#include <functional>
#include <vector>

#include "kerrball/kerr/gauge.hpp"
#include "kerrball/kerr/labels.hpp"

namespace kerrball {

/// alpha2 d^2 + alpha1 d + alpha0 + s (beta1 d + beta0) - s^2 w, with d the derivative. alpha2
/// vanishes at both ends: it is sigma (1 - sigma) or 1 - x^2, times `alpha2_cofactor`.
struct Pencil {
  /// Coefficients in increasing degree; empty for the zero polynomial.
  using Polynomial = std::vector<Complex>;

  Polynomial alpha2_cofactor, alpha1, alpha0, beta1, beta0, w;
};

Complex evaluate_polynomial(const Pencil::Polynomial& polynomial, const Complex& y);

struct Coefficients {
  Pencil radial;   ///< R, in sigma
  Pencil angular;  ///< T, in x: Gamma2, Gamma1, the constant of alpha0, and the terms in x
};

/// The paper's coefficients, with its misprint in the radial-fixing w corrected. The Cauchy gauge
/// needs |a| < 1.
Coefficients compute_teukolsky_coefficients(const Sector& sector, Gauge gauge, Precision precision);

/// Encloses the coefficients of one operator, in balls that shrink as the precision grows.
using CoefficientSource = std::function<Coefficients(const Sector&, Gauge, Precision)>;

}  // namespace kerrball
