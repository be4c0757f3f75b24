// Krawczyk's test for all real t in [-1, 1] at once, around a polynomial P(t). It applies to any
// analytic G(t, z) = F(t, P(t) + z). See docs/proofs/curves.md.
#pragma once

#include <array>
#include <functional>

#include "kerrball/analytic/chebyshev_polynomial.hpp"
#include "kerrball/analytic/function.hpp"

namespace kerrball::curves {

using SeriesPair = std::array<ChebyshevPolynomial, 2>;

ComplexPair evaluate(const SeriesPair& series, const Real& t);

/// Encloses one function on a pair of balls.
using PairFunction = std::function<Complex(const ComplexPair&)>;

/// (f(x + h e_j) - f(x)) / h for h = 2^-step_bits, given f(x).
ComplexPair difference_quotients(const PairFunction& f, const ComplexPair& x, const Complex& value,
                                 long step_bits);

/// For t in the filled ellipse E(rho) and |z| <= polydisc_radius, each G_i is analytic and |G_i| <=
/// size[i]. Distances are in the maximum norm.
struct TubeBounds {
  double rho = 0;
  double polydisc_radius = 0;
  std::array<Real, 2> size;
};

/// The two functions F_i(t, .) at an exact t, for evaluation near `point`.
using FunctionsAt =
    std::function<std::array<PairFunction, 2>(const Real& t, const ComplexPair& point)>;

/// Tuning parameters. They affect only whether the proof succeeds.
struct TubePlan {
  long jacobian_degree = 1;
  long nodes_per_jacobian = 1;  ///< G itself is interpolated at that multiple of the degree
  long step_bits = 0;           ///< differences are taken with the step h = 2^-step_bits
  Precision precision = 0;      ///< of the nodes and of P's values
  /// If above 1, the estimates and the tube are valid for all t in the filled ellipse of this rho,
  /// and the zero is analytic there.
  double inner_rho = 1;
};

/// For each real t in [-1, 1], F(t, .) has exactly one zero within `unique_radius` of P(t). It is
/// simple, lies within `radius` of P(t), and is continuous in t.
struct Tube {
  Real radius;
  Real unique_radius;
};

/// With a polynomial matrix Y(t), for all real t and |z| <= r <= polydisc_radius / 2: |Y G(t, 0)|
/// <= residual and |I - Y dG/dz| <= contraction_defect + curvature r.
struct TubeEstimates {
  Real residual, contraction_defect, curvature;
};

TubeEstimates estimate_tube(const SeriesPair& centre, const FunctionsAt& functions,
                            const TubeBounds& bounds, const TubePlan& plan);

/// Applies the contraction test. Throws Unproved if it fails.
Tube prove_tube(const TubeEstimates& estimates, double polydisc_radius);

}  // namespace kerrball::curves
