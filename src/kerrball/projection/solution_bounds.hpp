// Bounds of a solution of the radial equation on a disc and on a ray.
#pragma once

#include "kerrball/ball/magnitude.hpp"
#include "kerrball/radial/ode/equation.hpp"
#include "kerrball/radial/ode/solution_state.hpp"

namespace kerrball::projection {

/// Bounds the solution on the disc of this radius around state.x. Not finite if the disc contains a
/// singular point.
Magnitude bound_solution_on_disc(const ode::Equation& equation, const ode::SolutionState& state,
                                 const Magnitude& radius);

/// Bounds |x^power y_out| at `start`, and at every x of larger modulus whose angle to `direction`
/// is smaller. The other solution must grow along `direction`.
Magnitude bound_solution_at_infinity(const ode::Equation& outgoing, int power, const Complex& start,
                                     const Complex& direction);

}  // namespace kerrball::projection
