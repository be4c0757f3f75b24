// The three solutions of the radial equation that define the amplitudes, at one point x > 0:
//   R_in = Delta^-s y_in / E      R_up = E y_up      R_down = Delta^-s y_down / E
// with E = exp(i omega r* + i a m zeta) and zeta = log(1 + d/x) / d. y_in = 1 at the horizon, which
// is the amplitudes' normalisation up to a constant phase. See docs/proofs/amplitudes.md.
#pragma once

#include "kerrball/radial/ode/approx_route.hpp"
#include "kerrball/scattering/cut_side.hpp"

namespace kerrball::scattering {

/// The unknowns of the radial equation.
struct Parameters {
  Complex omega, separation;
};

/// Each result is valid for every point of the balls, and is finite only if it is analytic on them.
/// `bits` is a target accuracy. Throws Unproved if a solution has no route.
class RadialSolutions {
 public:
  /// Chooses the point x for a neighbourhood of `centre`. If Re omega is exactly 0, a solution
  /// that has its cut there is the limit from `side`, and is not finite without one.
  RadialSolutions(Sector sector, const Parameters& centre, CutSide side = CutSide::none);
  /// As above, with a given path to the point x.
  RadialSolutions(Sector sector, const ode::MatchingPath& path, CutSide side);

  ode::SolutionState solve_in(const Parameters& parameters, Precision bits) const;
  ode::SolutionState solve_up(const Parameters& parameters, Precision bits) const;
  ode::SolutionState solve_down(const Parameters& parameters, Precision bits) const;

  /// The route that solve_in() uses.
  ode::Route plan_horizon_route(const Parameters& parameters, Precision bits) const;

  /// W(in, up) and W(down, in), where W(f, g) = Delta^(s+1) (f g' - f' g). W(down, up) = 2 i omega.
  Complex wronskian_in_up(const Parameters& parameters, const ode::SolutionState& in,
                          const ode::SolutionState& up, Precision bits) const;
  Complex wronskian_down_in(const Complex& omega, const ode::SolutionState& down,
                            const ode::SolutionState& in, Precision bits) const;

  /// y_in / y_up at x.
  Complex compute_ratio(const ode::SolutionState& in, const ode::SolutionState& up,
                        Precision bits) const;
  /// Delta^-s / E^2 at x, which converts y_in / y_up into R_in / R_up.
  Complex compute_weight(const Complex& omega, Precision bits) const;

 private:
  Real x(Precision bits) const;

  Sector sector_;
  CutSide side_;
  ode::MatchingPath up_path_, down_path_;
};

/// N = exp(i a m (1/2 + log(d/2) / r_+)), which normalises R_in. Requires |a| < 1 or m = 0.
Complex compute_horizon_phase(const Sector& sector, Precision precision);

/// Delta^-s exp(2 i omega x) / E^2, for x > 0. Unlike E it does not oscillate at large x.
Complex compute_nonoscillatory_weight(const Sector& sector, const Complex& omega, const Real& x);

}  // namespace kerrball::scattering
