// The Bernstein ellipse E_rho has the foci -1 and 1, and semi-axes whose sum is rho. A function
// that is analytic in it is approximated geometrically by its Chebyshev interpolants, even if its
// bound there is coarse.
#pragma once

#include "kerrball/ball/complex.hpp"

namespace kerrball {

class BernsteinEllipse {
 public:
  /// rho is converted exactly. Throws std::invalid_argument unless 1 < rho < infinity.
  explicit BernsteinEllipse(double rho);

  const Real& rho() const { return rho_; }
  /// A box that contains the filled ellipse.
  Complex bounding_box() const;
  /// A box that contains arc `index` of `count` >= 1 arcs of the boundary, which have equal angles
  /// in t = (z + 1/z) / 2. Arc j of `count` is the arcs 2j and 2j + 1 of twice as many. By the
  /// maximum principle, a bound on all arcs is valid inside.
  Complex enclose_arc(long index, long count) const;

  /// If f is analytic in the filled ellipse and |f| <= bound there, then on [-1, 1] it is within
  /// 4 bound rho^-degree / (rho - 1) of its interpolant at chebyshev_nodes(degree). Trefethen,
  /// Approximation Theory and Approximation Practice (SIAM, 2013), theorem 8.2.
  Real bound_interpolation_error(const Real& bound, long degree) const;
  /// For such an f, an upper bound of |f'| on [-1, 1].
  Real bound_derivative(const Real& bound) const;
  /// The minimum degree >= 1 at which that error is about 2^-bits times the bound.
  long approx_degree(double bits) const;

 private:
  Real rho_;
};

}  // namespace kerrball
