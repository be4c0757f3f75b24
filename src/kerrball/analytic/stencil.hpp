// The value and a derivative of an analytic function of two variables, from its values on either
// side of a point and Cauchy's estimate. See docs/proofs/excitation.md.
#pragma once

#include "kerrball/analytic/function.hpp"

namespace kerrball {

/// The two points x + h v and x - h v, where x and v are the midpoints of the balls `point` and
/// `direction`, and h = 2^-step_bits.
class Stencil {
 public:
  Stencil(const ComplexPair& point, const ComplexPair& direction, long radius_bits, long step_bits);

  ComplexPair forward() const { return shift_point(1); }
  ComplexPair backward() const { return shift_point(-1); }

  /// Enclosures of one function f on forward(), backward() and the polydisc of radius
  /// 2^-radius_bits about x. The last must be finite only if f is analytic there.
  struct Samples {
    Complex forward, backward, range;
  };

  /// Enclosures of f on `point`, and of its derivative there along every vector of `direction`. Not
  /// finite unless `point`, forward() and backward() lie in the inner half of the polydisc.
  Complex value(const Samples& f) const;
  Complex derivative(const Samples& f) const;

 private:
  ComplexPair shift_point(int sign) const;
  Real bound_higher_terms() const;

  ComplexPair centre_, direction_;
  long radius_bits_, step_bits_;
  Real direction_norm_;    ///< an upper bound of |v|
  Real point_radius_;      ///< an upper bound of the distance from x to any point of `point`
  Real direction_radius_;  ///< the same for v and `direction`
};

}  // namespace kerrball
