// The state at t = 0.
#pragma once

#include "kerrball/ball/matrix.hpp"
#include "kerrball/dynamics/grid_function.hpp"

namespace kerrball {

struct InitialData {
  GridFunction psi = {};
  /// dPsi/dt, with t in units of M.
  GridFunction psi_dot = {};
};

/// The column u = (Psi, dPsi/dtau), where tau = t M / r_plus. Throws BadInput if a value at a node
/// is not finite.
Matrix build_initial_state(const InitialData& data, const CollocationProblem& problem,
                           Precision precision);

}  // namespace kerrball
