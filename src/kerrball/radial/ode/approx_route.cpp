#include "kerrball/radial/ode/approx_route.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <optional>

#include <fmt/format.h>

#include "kerrball/kerr/format_approx.hpp"
#include "kerrball/radial/ode/approx_step_planner.hpp"
#include "kerrball/radial/ode/transfer.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball::ode {
namespace {

using Point = std::complex<double>;
using std::numbers::ln2;
using std::numbers::pi;

constexpr double max_extra_terms = 200000;
/// The ratio of consecutive candidate starting points, which span a factor of 2^200.
constexpr double start_ratio = 1.189207115;
constexpr int max_start_attempts = 800;
/// The logarithm of the largest term allowed in a series that no Taylor step follows.
constexpr double direct_series_growth = 14;

/// The precision required at each point of a route.
class PrecisionProfile {
 public:
  PrecisionProfile(const Equation& e, int power, const RouteTarget& target)
      : d_(e.d.approx()),
        p0_(e.p0.approx()),
        p2_(e.p2.approx()),
        residue_(e.residue().approx()),
        power_(power),
        target_bits_(static_cast<double>(target.bits)),
        max_saved_bits_(
            target.is_value_required ? 0 : std::max(0.0, target_bits_ / 2 - 3 * target.max_growth)),
        at_match_(compute_log_error_scale(RoutePoint::from_x(target.matching_path.match, d_))) {}

  /// Errors that the rest of the route damps need fewer bits. Half of the bits are always kept for
  /// y, which only scales a Wronskian that is small near a mode.
  double operator()(const RoutePoint& point) const {
    const double damped = (compute_log_error_scale(point) - at_match_) / ln2;
    return target_bits_ - std::min(damped, max_saved_bits_);
  }
  bool is_within_bit_limit(const RoutePoint& point) const {
    return (*this)(point) < target_bits_ + StepPlanner::max_lost_bits;
  }

 private:
  /// An error in y'/y is proportional to W / y^2.
  double compute_log_error_scale(const RoutePoint& point) const {
    const auto& [x, zeta] = point;
    return std::real(p0_ * zeta - p2_ * x - residue_ * std::log(x + d_)) +
           2 * std::min(power_, 0) * std::log(std::abs(x));
  }

  double d_;
  Point p0_, p2_, residue_;
  int power_;
  double target_bits_, max_saved_bits_, at_match_;
};

/// The moduli of the series coefficients without cancellation, which determine the error bounds.
class Majorant {
 public:
  explicit Majorant(const Recurrence& recurrence) {
    for (int k = 0; k < 3; ++k) {
      lead_[k] = recurrence.alpha[k].approx();
      middle_[k] = recurrence.beta[k].approx();
      low_[k] = recurrence.gamma[k].approx();
    }
  }

  double get_log2_modulus(long n) {
    while (std::ssize(sizes_) <= n) {
      const auto k = static_cast<double>(sizes_.size() - 1);
      const auto evaluate_modulus = [k](const auto& c) {
        return std::sqrt(std::norm(c[0] + k * (c[1] + k * c[2])));
      };
      ratio_ = std::max(1e-9, (evaluate_modulus(middle_) + evaluate_modulus(low_) / ratio_) /
                                  evaluate_modulus(lead_));
      sizes_.push_back(sizes_.back() + std::log2(ratio_));
    }
    return sizes_[n];
  }

 private:
  std::array<Point, 3> lead_, middle_, low_;
  std::vector<double> sizes_{0};
  double ratio_ = INFINITY;
};

/// The term precisions with which a series in z reaches `bits`, unless its terms grow too large.
std::optional<TermBits> plan_terms(Majorant& majorant, double z, double bits, double max_growth,
                                   const std::function<HalfLine()>& half_line) {
  const double log_z = std::log2(z);
  const double target_bits = bits + 8 + std::log2(bits);
  const auto find_truncation_order = [&](double min_count,
                                         double log_radius) -> std::optional<long> {
    for (long n = 1; n < min_count + 1.25 * target_bits; ++n) {
      const double size = majorant.get_log2_modulus(n);
      if (!(size + n * log_z < max_growth / ln2)) break;
      if (n >= min_count && size + n * log_radius < -target_bits) return n;
    }
    return std::nullopt;
  };
  if (!find_truncation_order(target_bits / 4, log_z))
    return std::nullopt;  // avoids most calls of half_line()
  const HalfLine line = half_line();
  const Real needed = line.min_term_count();
  if (!needed.is_finite() || needed.approx() > max_extra_terms) return std::nullopt;
  const auto terms =
      find_truncation_order(1.1 * needed.approx() + 2, std::log2(line.max_weight.approx()));
  if (!terms) return std::nullopt;

  // An error in one term grows in proportion to the later terms.
  TermBits term_bits(*terms);
  double largest = -target_bits;
  for (long n = *terms; n > 0; --n) {
    largest = std::max(largest, majorant.get_log2_modulus(n) + n * log_z);
    term_bits[n - 1] = std::lround(target_bits + (n == 1 ? std::max(largest, 0.0) : largest) + 24);
  }
  return term_bits;
}

/// The angle of the half-line into the horizon. Along the real axis the remainder bound needs about
/// -Re(p0) / d terms, too many for a damped mode near a = 1. A half-line along which the other
/// solution grows needs few terms, but their number increases with the angle.
double choose_horizon_angle(const Equation& e, const RouteTarget& target) {
  const Point rate = (e.p0 - e.d).approx();
  const double rate_angle = std::abs(std::arg(rate));
  const double angle = std::max(0.0, rate_angle - pi / 2 + std::min(0.3, (pi - rate_angle) / 6));
  const double steep_terms =
      (std::abs(e.p1.approx()) + std::sqrt(std::abs(e.q0.approx()))) / std::cos(angle);
  const double term_budget = std::max(steep_terms, static_cast<double>(target.bits) / 4);
  if (-rate.real() < term_budget * e.d.approx() && std::abs(rate) < 1e6 * e.d.approx()) return 0;
  return rate.imag() > 0 ? -angle : angle;
}

/// Average run time, in seconds, of one term of a Taylor step.
double estimate_term_cost(Precision bits) {
  const double limbs = static_cast<double>(bits) / 64;
  return limbs < 6 ? 2.5e-7 + 8e-8 * limbs : 1.6e-6 + 1.1e-8 * std::pow(limbs, 1.6);
}

}  // namespace

Precision Route::precision() const {
  Precision max_bits = *std::max_element(term_bits.begin(), term_bits.end());
  for (const PathStep& step : steps)
    max_bits = std::max(max_bits, step.bits + 2 * guard_bits + 160);
  return max_bits;
}

double Route::approx_cost() const {
  double cost = 4 * static_cast<double>(term_bits.size()) * estimate_term_cost(term_bits.front());
  Point x = start;
  for (const PathStep& step : steps) {
    const double bits_per_term = std::max(1.0, std::log2(std::abs(x) / std::abs(step.to - x)));
    const Precision bits = step.bits + guard_bits;
    const double lane_factor = approx_max_lane_loss(static_cast<double>(step.bits), 1) ? 0.5 : 1;
    cost +=
        lane_factor * (4e-5 + static_cast<double>(bits) / bits_per_term * estimate_term_cost(bits));
    x = step.to;
  }
  return cost;
}

// The route returns along the half-line. For a damped mode near a = 1, any other path would amplify
// the radius of omega by hundreds of orders of magnitude.
Route plan_horizon_route(const Equation& ingoing, const RouteTarget& target) {
  const PrecisionProfile required_bits(ingoing, 0, target);
  Majorant majorant(make_horizon_recurrence(ingoing));
  const double d = ingoing.d.approx(), angle = choose_horizon_angle(ingoing, target);
  Route route;
  route.direction = std::polar(1.0, angle);
  const RoutePoint match = RoutePoint::from_x(target.matching_path.match, d);
  const RoutePoint corner =
      angle == 0 ? match : RoutePoint::from_zeta(match.zeta * route.direction, d);
  const auto move_inward = [&](const RoutePoint& point) {
    return angle == 0 ? RoutePoint::from_x(point.x / start_ratio, d)
                      : RoutePoint::from_zeta(point.zeta * start_ratio, d);
  };
  RoutePoint start = corner;
  for (int attempt = 0; attempt < max_start_attempts; ++attempt, start = move_inward(start)) {
    check_interrupt();
    if (!std::isnormal(std::abs(start.x)) || !required_bits.is_within_bit_limit(start)) break;
    // A closer start has smaller terms, but the additional steps may amplify errors by more.
    const double bits = required_bits(start);
    const double magnified = (required_bits(move_inward(start)) - bits) / std::log2(start_ratio);
    auto terms = plan_terms(
        majorant, std::abs(start.x), bits, target.max_growth + std::max(0.0, magnified), [&] {
          return make_horizon_half_line(ingoing, to_vertex(start.x), to_vertex(route.direction));
        });
    if (!terms) continue;
    route.start = start.x;
    route.term_bits = std::move(*terms);
    StepPlanner planner(start, ingoing, std::cref(required_bits), target.bits, target.max_growth);
    if (angle != 0) planner.add_spiral_to(corner);
    planner.add_line_to(match.x);
    route.steps = planner.steps();
    route.guard_bits = planner.guard_bits();
    return route;
  }
  throw Unproved(
      fmt::format("cannot bound the horizon series: omega = {} is too close to one of its poles "
                  "or, at a = 1, to the line Re omega = m/2",
                  format_approx_complex(times_i(ingoing.p2).approx() / 2.0)));
}

// The other solution, exp(-p2 x), decays fastest inward along arg x = pi - arg p2. For a highly
// damped mode that ray passes close to the horizons, so the angle is capped to avoid them.
Route plan_infinity_route(const Equation& outgoing, int power, const RouteTarget& target) {
  const PrecisionProfile required_bits(outgoing, power, target);
  Majorant majorant(make_infinity_recurrence(outgoing, power));
  const Point steepest = -std::conj(outgoing.p2.approx());
  const double angle = std::min(std::abs(std::arg(steepest)), 5 * pi / 6);
  const double side = steepest.imag() > 0 ? 1 : -1, d = outgoing.d.approx();
  Route route;
  route.start = std::polar(4.0, side * angle);
  for (int attempt = 0; attempt < max_start_attempts; ++attempt, route.start *= start_ratio) {
    check_interrupt();
    // The smallest term of the series is about exp(-|p2 x|).
    const double reachable_bits = std::sqrt(std::norm(steepest * route.start)) / ln2;
    if (reachable_bits < 0.3 * static_cast<double>(target.bits)) continue;
    const RoutePoint start = RoutePoint::from_x(route.start, d);
    const double bits = required_bits(start);
    if (reachable_bits < 0.8 * bits || !required_bits.is_within_bit_limit(start)) continue;
    auto terms = plan_terms(majorant, 1 / std::abs(route.start), bits, target.max_growth, [&] {
      return make_infinity_half_line(outgoing, power, to_vertex(route.start));
    });
    if (!terms) continue;
    route.term_bits = std::move(*terms);
    StepPlanner planner(start, outgoing, std::cref(required_bits), target.bits, target.max_growth);
    for (const Point corner : target.matching_path.corners)
      planner.add_line_to(side > 0 ? corner : std::conj(corner));
    planner.add_line_to(target.matching_path.match);
    route.steps = planner.steps();
    route.guard_bits = planner.guard_bits();
    return route;
  }
  throw Unproved(
      fmt::format("cannot bound the series at infinity: |omega| = {:.3g} is too small or too large "
                  "for {} bits: expected convergence at a start point with |x| < {:.3g}",
                  std::abs(steepest) / 2, target.bits, std::abs(route.start)));
}

std::optional<TermBits> approx_horizon_terms(const Equation& ingoing, double x, Point direction,
                                             Precision bits) {
  Majorant majorant(make_horizon_recurrence(ingoing.at(error_precision)));
  return plan_terms(majorant, x, static_cast<double>(bits), direct_series_growth, [&] {
    return make_horizon_half_line(ingoing, to_vertex(x), to_vertex(direction));
  });
}

std::optional<TermBits> approx_infinity_terms(const Equation& outgoing, int power, double x,
                                              Point direction, Precision bits) {
  Majorant majorant(make_infinity_recurrence(outgoing.at(error_precision), power));
  return plan_terms(majorant, 1 / x, static_cast<double>(bits), direct_series_growth, [&] {
    return make_infinity_half_line(outgoing, power, to_vertex(x), to_vertex(direction));
  });
}

Path approx_path(const Equation& equation, Point from, const std::vector<Point>& corners,
                 Precision bits, double max_growth) {
  const Equation low_precision = equation.at(error_precision);
  const auto get_constant_bits = [bits](const RoutePoint&) { return static_cast<double>(bits); };
  StepPlanner planner(RoutePoint::from_x(from, low_precision.d.approx()), low_precision,
                      get_constant_bits, bits, max_growth);
  for (const Point corner : corners) planner.add_line_to(corner);
  return planner.steps();
}

}  // namespace kerrball::ode
