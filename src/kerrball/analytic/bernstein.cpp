#include "kerrball/analytic/bernstein.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include <fmt/format.h>

#include "kerrball/ball/bounds.hpp"

namespace kerrball {
namespace {

/// The range of cos(pi u) for low <= u <= high. Its extrema are at the endpoints and at the
/// integers.
Real enclose_cosine(const Rational& low, const Rational& high) {
  Real range(0, error_precision), value(0, error_precision);
  arb_cos_pi_fmpq(range.raw(), high.raw(), error_precision);
  for (Rational u = low; u < high; u = floor(u) + 1) {
    arb_cos_pi_fmpq(value.raw(), u.raw(), error_precision);
    arb_union(range.raw(), range.raw(), value.raw(), error_precision);
  }
  return range;
}

}  // namespace

BernsteinEllipse::BernsteinEllipse(double rho) : rho_(Real::from_double(rho, error_precision)) {
  if (!(rho > 1 && std::isfinite(rho))) {
    throw std::invalid_argument(
        fmt::format("rho = {} is out of range: expected a finite rho > 1", rho));
  }
}

Complex BernsteinEllipse::bounding_box() const { return enclose_arc(0, 1); }

Complex BernsteinEllipse::enclose_arc(long index, long count) const {
  const Rational low(2 * index, count), high(2 * index + 2, count), quarter_turn(1, 2);
  return {(rho_ + 1 / rho_) / 2 * enclose_cosine(low, high),
          (rho_ - 1 / rho_) / 2 * enclose_cosine(low - quarter_turn, high - quarter_turn)};
}

Real BernsteinEllipse::bound_interpolation_error(const Real& bound, long degree) const {
  return upper_abs(4 * upper_abs(bound) / (pow(rho_, degree) * (rho_ - 1)));
}

// Cauchy's estimate. The boundary is nearest to [-1, 1] at the ends of the major axis.
Real BernsteinEllipse::bound_derivative(const Real& bound) const {
  return upper_abs(2 * rho_ * upper_abs(bound) / sqr(rho_ - 1));
}

long BernsteinEllipse::approx_degree(double bits) const {
  const double rho = rho_.approx();
  const double degree = std::ceil((bits + std::log2(4 / (rho - 1))) / std::log2(rho));
  constexpr double max_degree = 1e9;
  return static_cast<long>(degree < max_degree ? std::max(degree, 1.0) : max_degree);
}

}  // namespace kerrball
