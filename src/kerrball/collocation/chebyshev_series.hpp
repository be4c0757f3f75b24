// The polynomial through values on a Lobatto grid, as a sum of c_k T_k(x) or c_k T_k(2 sigma - 1).
#pragma once

#include <vector>

#include "kerrball/analytic/chebyshev_polynomial.hpp"
#include "kerrball/collocation/chebyshev.hpp"

namespace kerrball {

class ChebyshevSeries {
 public:
  /// Interpolates the values at compute_lobatto_points(axis, values.size()).
  ChebyshevSeries(Axis axis, const std::vector<Complex>& values)
      : axis_(axis),
        polynomial_(values.size() == 1 ? ChebyshevPolynomial(values)
                                       : ChebyshevPolynomial::interpolate(values)) {}

  const std::vector<Complex>& coefficients() const { return polynomial_.coefficients(); }
  /// The value at y, which is sigma or x according to the axis.
  Complex operator()(const Real& y) const;
  ChebyshevSeries derivative() const;

 private:
  Axis axis_;
  ChebyshevPolynomial polynomial_;  ///< in x or 2 sigma - 1
};

}  // namespace kerrball
