#include "kerrball/analytic/stencil.hpp"

#include <algorithm>

#include "kerrball/ball/bounds.hpp"

namespace kerrball {
namespace {

/// An upper bound of the maximum norm; not finite unless both balls are finite.
Real bound_max_norm(const Complex& z, const Complex& w) {
  return z.is_finite() && w.is_finite() ? max(upper_abs(z), upper_abs(w)).upper()
                                        : make_unbounded();
}

}  // namespace

Stencil::Stencil(const ComplexPair& point, const ComplexPair& direction, long radius_bits,
                 long step_bits)
    : centre_{point[0].midpoint(), point[1].midpoint()},
      direction_{direction[0].midpoint(), direction[1].midpoint()},
      radius_bits_(radius_bits),
      step_bits_(step_bits),
      direction_norm_(bound_max_norm(direction_[0], direction_[1])),
      point_radius_(bound_max_norm(point[0].radius(), point[1].radius())),
      direction_radius_(bound_max_norm(direction[0].radius(), direction[1].radius())) {}

ComplexPair Stencil::shift_point(int sign) const {
  ComplexPair z;
  for (int i = 0; i < 2; ++i) {
    const Precision precision = std::max(centre_[i].precision(), direction_[i].precision());
    z[i] =
        centre_[i].at(precision + 2 * step_bits_ + 64) + sign * ldexp(direction_[i], -step_bits_);
  }
  return z;
}

// Let M be the radius of f's range, and rho that of the polydisc. By Cauchy's estimate the term of
// degree k in t of f(x + t v) is at most M q^k at |t| = h, where q = h |v| / rho. The result is q^2
// + q^4 + ...
Real Stencil::bound_higher_terms() const {
  const Real half = power_of_two(-1);
  const Real q = ldexp(direction_norm_, radius_bits_ - step_bits_);
  if (!is_certainly_at_most(q, half) ||
      !is_certainly_at_most(ldexp(point_radius_, radius_bits_), half))
    return make_unbounded();
  return sqr(q) / (1 - sqr(q));
}

// By Schwarz's lemma f moves by at most 2 M e / rho over a distance e from x.
Complex Stencil::value(const Samples& f) const {
  const Real error = bound_higher_terms() + ldexp(2 * point_radius_, radius_bits_);
  if (!error.is_finite() || !f.range.is_finite()) return make_indeterminate();
  return ldexp(f.forward + f.backward, -1).inflated(error * f.range.radius());
}

// On the inner half of the polydisc the derivative along w is at most 2 M |w| / rho. So by
// Schwarz's lemma that along v moves by at most 8 M |v| e / rho^2 over a distance e from x.
Complex Stencil::derivative(const Samples& f) const {
  const Real point_error = ldexp(8 * direction_norm_ * point_radius_, radius_bits_);
  const Real error = ldexp(
      direction_norm_ * bound_higher_terms() + point_error + 2 * direction_radius_, radius_bits_);
  if (!error.is_finite() || !f.range.is_finite()) return make_indeterminate();
  return ldexp(f.forward - f.backward, step_bits_ - 1).inflated(error * f.range.radius());
}

}  // namespace kerrball
