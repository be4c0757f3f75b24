#include "kerrball/dynamics/initial_data.hpp"

#include <vector>

#include "kerrball/kerr/horizons.hpp"

namespace kerrball {

Matrix build_initial_state(const InitialData& data, const CollocationProblem& problem,
                           Precision precision) {
  const std::vector<Complex> psi = data.psi.evaluate(problem, precision, "psi");
  const std::vector<Complex> psi_dot = data.psi_dot.evaluate(problem, precision, "psi_dot");
  const Real r_plus = outer_horizon(problem.sector.a, precision);
  const long half = std::ssize(psi);
  Matrix state(2 * half, 1, precision);
  for (long k = 0; k < half; ++k) {
    state.set(k, 0, psi[k]);
    state.set(half + k, 0, psi_dot[k] * r_plus);
  }
  return state;
}

}  // namespace kerrball
