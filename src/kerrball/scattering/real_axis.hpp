// R_in and R_up at many points of the real axis, in one pass. Trusted: see docs/proofs/fluxes.md.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "kerrball/scattering/radial_solutions.hpp"

namespace kerrball::scattering {

/// R and R'/R at one point. A relative error in R does not affect R'/R.
struct AxisValue {
  Complex value, log_derivative;
};

/// The precision of omega and A that suits a target accuracy of `bits`.
inline Precision get_parameter_precision(Precision bits) { return bits + bits / 8 + 24; }

/// Each result is valid for every point of the balls. `bits` is a target accuracy. Throws Unproved
/// if a solution has no route.
class RealAxisSolutions {
 public:
  /// `points` are narrow balls x = r - r_+ > 0, in increasing order, and at least one.
  RealAxisSolutions(const Sector& sector, const Parameters& parameters, CutSide side,
                    std::vector<Real> points, Precision bits);

  /// R_in with y_in(0) = `scale`: compute_horizon_phase() gives unit transmission.
  std::vector<AxisValue> evaluate_in(const Complex& scale) const;
  std::vector<AxisValue> evaluate_up() const;

 private:
  /// The factors that convert y to R at one point.
  struct Factors {
    Complex outgoing;       ///< E
    Complex ingoing;        ///< Delta^-s / E
    Complex outgoing_rate;  ///< their logarithmic derivatives
    Complex ingoing_rate;

    AxisValue apply_outgoing(const ode::SolutionState& y) const;
    AxisValue apply_ingoing(const ode::SolutionState& y) const;
  };
  /// The series of y_up and y_down both reach the target accuracy from x = start.
  struct FarZone;

  Factors compute_factors(const Real& x) const;
  std::optional<FarZone> find_far_zone() const;
  /// The number of points before the far zone.
  std::size_t count_near_points(const std::optional<FarZone>& zone) const;
  std::vector<ode::SolutionState> propagate_in(std::span<const Real> points) const;
  std::vector<ode::SolutionState> propagate_up(std::span<const Real> points) const;

  Sector sector_;
  Parameters parameters_;
  CutSide side_;
  int route_sign_;  ///< the sign of Im x on the sheet of y_up; 0 if it is undecided
  std::vector<Real> points_;
  Precision bits_;
  ode::Equation ingoing_, outgoing_;
  Real horizon_, spin_term_;  ///< r_+ and a m
  std::vector<Factors> factors_;
};

}  // namespace kerrball::scattering
