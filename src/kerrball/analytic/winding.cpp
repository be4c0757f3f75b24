#include "kerrball/analytic/winding.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "kerrball/ball/bounds.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball {
namespace {

/// The coefficients of 1, t, t^2, ...
using Monomials = std::vector<Complex>;

/// p((t + side) / 2), where side is -1 or 1: one half of the interval, mapped to [-1, 1].
Monomials restrict_to_half(Monomials p, int side) {
  const long degree = std::ssize(p) - 1;
  for (long k = 1; k <= degree; ++k) p[k] = ldexp(p[k], -k);
  const auto add = side > 0 ? acb_add : acb_sub;
  for (long i = 0; i < degree; ++i) {
    for (long k = degree - 1; k >= i; --k)
      add(p[k].raw(), p[k].raw(), p[k + 1].raw(), p[k].precision());
  }
  return p;
}

/// Bisects the interval into parts on each of which f stays in a disc that does not contain 0, and
/// appends the discs' centres, from left to right. Returns false on failure.
bool append_centres(const Monomials& p, const Real& error, int depth,
                    std::vector<Complex>& centres) {
  check_interrupt();
  const Complex centre = p[0].midpoint();
  Real radius = error + p[0].radius();
  if (!is_certainly_less(radius, abs(centre))) return false;
  for (std::size_t k = 1; k < p.size(); ++k) radius += upper_abs(p[k]);
  if (is_certainly_less(radius, abs(centre))) {
    centres.push_back(centre.at(error_precision));
    return true;
  }
  return depth > 0 && append_centres(restrict_to_half(p, -1), error, depth - 1, centres) &&
         append_centres(restrict_to_half(p, 1), error, depth - 1, centres);
}

}  // namespace

// On each part arg f is within pi/2 of its centre's. At a common endpoint this is true of both
// centres, whose arguments therefore differ by less than pi. So the principal arguments of the
// ratios add up to the change.
std::optional<Real> enclose_argument_change(const ChebyshevPolynomial& polynomial,
                                            const Real& error) {
  constexpr int max_bisections = 100;
  if (!error.is_finite() || !polynomial.bound().is_finite()) return std::nullopt;

  // Use the midpoints and drop the terms that add little to the error: bisection is then much
  // faster.
  long degree = polynomial.degree();
  Real total_error = upper_abs(error);
  for (const Complex& c : polynomial.coefficients()) total_error += c.radius();
  for (Real margin = total_error / 8; degree > 0; --degree) {
    margin -= upper_abs(polynomial.coefficients()[degree]);
    if (!is_certainly_positive(margin)) break;
  }
  total_error = upper_abs(total_error + polynomial.bound(degree + 1));
  std::vector<Complex> truncated_coefficients =
      polynomial.truncated(degree).midpoint().coefficients();
  for (Complex& c : truncated_coefficients)
    c = c.at(std::max(c.precision(), error_precision) + 2 * degree + 32);
  const ChebyshevPolynomial exact(std::move(truncated_coefficients));

  std::vector<Complex> path{polynomial(Complex(-1, error_precision)).inflated(error)};
  if (!append_centres(exact.to_monomials(), total_error, max_bisections, path)) return std::nullopt;
  path.push_back(polynomial(Complex(1, error_precision)).inflated(error));
  Real change;
  for (std::size_t j = 1; j < path.size(); ++j) change += arg(path[j] / path[j - 1]);
  if (!change.is_finite()) return std::nullopt;
  return change;
}

std::optional<long> count_turns(const Real& angle) {
  const Real turns = angle / (2 * Real::pi(error_precision));
  if (!turns.is_finite() || !(std::abs(turns.approx()) < 1e15)) return std::nullopt;
  const long nearest = std::lround(turns.approx());
  if (!(turns - nearest).contains_zero() ||
      !is_certainly_less(abs(turns - nearest), Real(1, error_precision)))
    return std::nullopt;
  return nearest;
}

}  // namespace kerrball
