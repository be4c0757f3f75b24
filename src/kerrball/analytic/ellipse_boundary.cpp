#include "kerrball/analytic/ellipse_boundary.hpp"

namespace kerrball {
namespace {

/// The sum of c[k] u^k.
DoubleDisc evaluate_power_series(const std::vector<DoubleDisc>& c, const DoubleDisc& u) {
  DoubleDisc sum;
  for (std::size_t k = c.size(); k-- > 0;) sum = sum * u + c[k];
  return sum;
}

}  // namespace

// Each point of an arc is within half the arc length of its midpoint.
EllipseBoundary::EllipseBoundary(double rho, long arcs) : rho_(rho) {
  const Real half_length = Real::pi(error_precision) / arcs;
  for (long j = 0; j < arcs; ++j) {
    const DoubleDisc middle(exp(times_i(half_length * (2 * j + 1))));
    arcs_.push_back(middle.inflated(DoubleDisc(half_length).abs_upper()));
  }
}

// At w = rho u, T_k is (rho^k u^k + rho^-k conj(u)^k) / 2.
std::vector<DoubleDisc> EllipseBoundary::enclose_values(
    const ChebyshevPolynomial& polynomial) const {
  std::vector<DoubleDisc> positive_powers, negative_powers, discs;
  Real power(1, error_precision);
  for (const Complex& c : polynomial.coefficients()) {
    positive_powers.emplace_back(ldexp(c * power, -1));
    negative_powers.emplace_back(ldexp(c / power, -1));
    power *= Real::from_double(rho_, error_precision);
  }
  discs.reserve(arcs_.size());
  for (const DoubleDisc& u : arcs_)
    discs.push_back(evaluate_power_series(positive_powers, u) +
                    evaluate_power_series(negative_powers, conj(u)));
  return discs;
}

}  // namespace kerrball
