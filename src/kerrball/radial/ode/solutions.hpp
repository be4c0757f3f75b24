// The two solutions that define a quasinormal mode, at the end of a route. Each is finite only if
// the route is proved to lie on the principal sheet.
#pragma once

#include "kerrball/radial/ode/approx_route.hpp"

namespace kerrball::ode {

/// The solution with y = 1 at the horizon. It is single-valued in Re x > -d/2, where the route must
/// stay.
SolutionState solve_ingoing(const Equation& ingoing, const Route& route);

/// The solution with y ~ x^-power at infinity, continued from Im omega > 0 without crossing the
/// negative imaginary axis, in the plane cut along x <= 0. On the route, Im x must have the sign of
/// Re omega, except on the positive real axis.
SolutionState solve_outgoing(const Equation& outgoing, int power, const Route& route);

/// Delta^(s+1) (R_in R_out' - R_out R_in'), which is independent of x. Finite only if both
/// solutions are given at the same point.
Complex scaled_wronskian(const Equation& outgoing, const SolutionState& in,
                         const SolutionState& out);

}  // namespace kerrball::ode
