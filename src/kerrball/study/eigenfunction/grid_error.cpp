#include "kerrball/study/eigenfunction/grid_error.hpp"

#include "kerrball/support/errors.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball {

ExactEigenfunction::Points make_grid_points(Axis axis, int n) {
  return [axis, n](Precision precision) { return compute_lobatto_points(axis, n, precision); };
}

std::optional<Real> compute_eigenfunction_error(const MatrixEigenpair& pair,
                                                const KerrEnclosure& mode, Gauge gauge,
                                                long digits) try {
  const int n1 = static_cast<int>(pair.radial.size()), n2 = static_cast<int>(pair.angular.size());
  const ExactEigenfunction exact = ExactEigenfunction::prove(
      mode, gauge, make_grid_points(Axis::sigma, n1), make_grid_points(Axis::x, n2), digits);
  Real size, error;
  for (int i = 0; i < n1; ++i) {
    check_interrupt();
    for (int j = 0; j < n2; ++j) {
      const Complex value = exact.value(i, j);
      size = max(size, abs(value.at(64)));
      error = max(error, abs((value - pair.radial[i] * pair.angular[j]).at(64)));
    }
  }
  return error / size;
} catch (const Unproved&) {
  return std::nullopt;
}

}  // namespace kerrball
