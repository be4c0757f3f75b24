#include "kerrball/study/eigenfunction/exact.hpp"

#include <utility>

#include <fmt/format.h>

#include "kerrball/ball/decimal.hpp"
#include "kerrball/kerr/horizons.hpp"
#include "kerrball/modes/refine_mode.hpp"
#include "kerrball/scattering/angular_function.hpp"
#include "kerrball/scattering/radial_function.hpp"
#include "kerrball/scattering/radial_solutions.hpp"
#include "kerrball/study/grid_target.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/float_environment.hpp"
#include "kerrball/support/interrupt.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball {
namespace {

void reject_balls_outside(std::string_view name, const std::vector<Real>& points, int low) {
  for (const Real& point : points) {
    if (!point.is_finite() || is_certainly_less(point, Real(low, 2)) ||
        is_certainly_less(Real(1, 2), point))
      throw BadInput(fmt::format("{0} = {1} is out of range: expected {2} <= {0} <= 1", name,
                                 point.approx(), low));
  }
}

}  // namespace

// Integration amplifies the radii of the mode, so the guard digits grow until all values are
// accurate.
ExactEigenfunction ExactEigenfunction::prove(const KerrEnclosure& mode, Gauge gauge,
                                             const Points& sigma, const Points& x, long digits) {
  const FloatEnvironmentGuard float_environment;
  constexpr long max_guard_digits = 600;
  const Spin& a = mode.sector().a;
  require_digits(digits);
  validate_grids({a}, {gauge}, {2, 2});
  for (long guard_digit_count = guard_digits; guard_digit_count <= max_guard_digits;
       guard_digit_count *= 2) {
    const KerrEnclosure refined_mode = refine_mode(mode, digits + guard_digit_count);
    const Precision bits = digits_to_bits(digits + guard_digit_count);
    const Real length =
        gauge == Gauge::radial ? outer_horizon(a, bits + 32) : horizon_gap(a, bits + 32);
    ExactEigenfunction function;
    function.sigma_ = sigma(bits + 32);
    function.x_ = x(bits + 32);
    reject_balls_outside("sigma", function.sigma_, 0);
    reject_balls_outside("x", function.x_, -1);
    function.radial_ = evaluate_radial_function(refined_mode, length, function.sigma_, bits);
    function.angular_ = evaluate_angular_function(refined_mode, function.x_, bits);
    if (function.has_all_digits(digits)) return function;
  }
  throw Unproved(
      fmt::format("the Kerr function does not reach {} digits with up to {} guard digits", digits,
                  max_guard_digits));
}

bool ExactEigenfunction::has_all_digits(long digits) const {
  for (std::size_t i = 0; i < sigma_.size(); ++i) {
    check_interrupt();
    for (std::size_t j = 0; j < x_.size(); ++j) {
      if (!has_digits(value(i, j), digits)) return false;
    }
  }
  return true;
}

// The extra bits of the denominator preserve the relative accuracy of 1 - point.
ExactEigenfunction::Points make_exact_points(std::vector<Rational> points) {
  return [points = std::move(points)](Precision precision) {
    std::vector<Real> balls;
    balls.reserve(points.size());
    for (const Rational& point : points) {
      balls.emplace_back(point,
                         precision + static_cast<Precision>(fmpz_bits(fmpq_denref(point.raw()))));
    }
    return balls;
  };
}

ExactEigenfunction exact_eigenfunction(const KerrEnclosure& mode, Gauge gauge,
                                       const std::vector<Rational>& sigma,
                                       const std::vector<Rational>& x, long digits) {
  require_points_within("sigma", sigma, 0);
  require_points_within("x", x, -1);
  return ExactEigenfunction::prove(mode, gauge, make_exact_points(sigma), make_exact_points(x),
                                   digits);
}

void require_points_within(std::string_view name, const std::vector<Rational>& points, int low) {
  for (const Rational& point : points) {
    if (point >= low && point <= 1) continue;
    throw BadInput(fmt::format("{0} {1} is out of range: expected {2} <= {0} <= 1", name,
                               quote(point.to_string()), low));
  }
}

}  // namespace kerrball
