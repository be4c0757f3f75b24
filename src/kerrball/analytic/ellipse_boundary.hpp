// Double-precision enclosures of a polynomial on the boundary of a Bernstein ellipse, or on [-1,
// 1].
#pragma once

#include <vector>

#include "kerrball/analytic/chebyshev_polynomial.hpp"
#include "kerrball/ball/double_disc.hpp"

namespace kerrball {

/// The image of the circle |w| = rho under t = (w + 1/w) / 2, divided into arcs of equal angle.
/// With rho = 1 it is [-1, 1], traversed twice.
class EllipseBoundary {
 public:
  EllipseBoundary(double rho, long arcs);

  /// For each arc, a disc that contains the polynomial's values on it.
  std::vector<DoubleDisc> enclose_values(const ChebyshevPolynomial& polynomial) const;

 private:
  double rho_;
  std::vector<DoubleDisc> arcs_;  ///< of the unit circle
};

}  // namespace kerrball
