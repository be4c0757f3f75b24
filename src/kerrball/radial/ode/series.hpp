// The series at the horizon and at infinity, with remainder bounds. They need not converge.
#pragma once

#include <optional>

#include "kerrball/radial/ode/equation.hpp"
#include "kerrball/radial/ode/partial_sum.hpp"
#include "kerrball/radial/ode/solution_state.hpp"

namespace kerrball::ode {

/// y ~ sum of c[n] x^n.
Recurrence make_horizon_recurrence(const Equation& equation);
/// y ~ x^-power sum of c[n] x^-n, where q1 = power p2.
Recurrence make_infinity_recurrence(const Equation& equation, int power);

struct Remainder {
  Real value;       ///< bounds |e| at the starting point
  Real derivative;  ///< bounds |de/dzeta| there
};

/// Bounds on a half-line from the starting point into the singular point. With a coordinate zeta
/// along it, the remainder satisfies e'' = g e' - V e - F, where
///   -Re(g dzeta/|dzeta|) <= drift (X + gap),   |V| <= potential X (X + gap),
/// and the weight X decreases from max_weight to 0 as dX/|dzeta| = -cosine X (X + gap), gap >= 0.
struct HalfLine {
  /// The remainder bound requires more terms than this.
  Real min_term_count() const;
  /// After N terms in z, where |F| <= (r1 + r2 X) X^(N+1) (X + gap) and r1 |z|^N and r2 |z|^N are
  /// the two residuals of `sum`. Not finite if N is too small.
  Remainder bound_remainder(const PartialSum& sum, const Complex& z, long terms) const;

  Real max_weight, cosine, drift, potential;
};

/// The half-line on which zeta = log(1 + d/x) / d grows along `direction`. Its bounds are finite
/// only if Re x > -d/2 and, at d = 0, the other solution grows along it.
HalfLine make_horizon_half_line(const Equation& equation, const Complex& x,
                                const Complex& direction);
/// The half-line from x along `direction` (default: the ray through x). Its bounds are finite only
/// if it stays outside |x| = d and the other solution grows along it.
HalfLine make_infinity_half_line(const Equation& equation, int power, const Complex& x,
                                 const std::optional<Complex>& direction = std::nullopt);

/// Encloses, on the ball x, the solution that is smooth at the horizon with y(0) = 1.
SolutionState evaluate_horizon_series(const Equation& equation, const Complex& x,
                                      const Complex& direction, const TermBits& bits);
/// Encloses, on the ball x, the solution with y ~ x^-power along make_infinity_half_line().
SolutionState evaluate_infinity_series(const Equation& equation, int power, const Complex& x,
                                       const TermBits& bits,
                                       const std::optional<Complex>& direction = std::nullopt);

}  // namespace kerrball::ode
