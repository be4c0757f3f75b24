#include "kerrball/radial/ode/approx_step_planner.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>
#include <utility>

#include <fmt/format.h>

#include "kerrball/kerr/format_approx.hpp"
#include "kerrball/radial/ode/transfer.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball::ode {

RoutePoint RoutePoint::from_x(std::complex<double> x, double d) {
  return {x, d > 1e-8 * std::abs(x) ? std::log(1.0 + d / x) / d : 1.0 / x};
}

RoutePoint RoutePoint::from_zeta(std::complex<double> zeta, double d) {
  const std::complex<double> half = d * zeta / 2.0;
  return {d > 0 ? d / 2 * std::exp(-half) / std::sinh(half) : 1.0 / zeta, zeta};
}

StepPlanner::StepPlanner(const RoutePoint& start, const Equation& equation, BitsAt bits_at,
                         Precision target_bits, double max_growth)
    : current_(start),
      equation_(equation),
      d_(equation.d.approx()),
      bits_at_(std::move(bits_at)),
      max_bits_(static_cast<double>(target_bits) + max_lost_bits),
      max_growth_(max_growth) {}

void StepPlanner::add_line_to(std::complex<double> end) {
  plan_steps(end, [&](double length) {
    const double remaining = std::abs(end - current_.x);
    return RoutePoint::from_x(
        remaining <= 1.1 * length ? end : current_.x + (end - current_.x) * (length / remaining),
        d_);
  });
}

void StepPlanner::add_spiral_to(const RoutePoint& end) {
  plan_steps(end.x, [&](double length) {
    const std::complex<double> remaining = end.zeta - current_.zeta;
    const double zeta_step =
        length / std::abs(current_.x * (current_.x + d_)) / (1 + length / radius());
    return std::abs(remaining) <= zeta_step
               ? end
               : RoutePoint::from_zeta(
                     current_.zeta + remaining * (zeta_step / std::abs(remaining)), d_);
  });
}

double StepPlanner::radius() const {
  return std::min(std::abs(current_.x), std::abs(current_.x + d_));
}

void StepPlanner::plan_steps(std::complex<double> end, const NextPoint& get_next_point) {
  const double wave_number = std::abs(equation_.p2.centre);
  double fraction = 0.5;  // of the radius of convergence
  while (current_.x != end) {
    check_interrupt();
    const double bits = bits_at_(current_);
    const std::optional<double> lane_loss = approx_max_lane_loss(bits, max_growth_);
    const std::size_t max_steps = lane_loss ? 80000 : 20000;  // steps in lanes are shorter
    if (steps_.size() >= max_steps || !(bits < max_bits_)) {
      throw Unproved(fmt::format(
          "the integration path exceeds the limit of {} steps or {} extra bits at x = {}",
          max_steps, max_lost_bits, format_approx_complex(current_.x)));
    }
    // Rounding excites the other solution, whose terms reach exp(wave_number length).
    const double max_length =
        (lane_loss ? 0.75 * *lane_loss : std::max(max_growth_, 0.4 * bits)) / wave_number;
    double length = std::min(fraction * radius(), max_length);
    for (;;) {
      const RoutePoint to = get_next_point(length);
      const double step_length = std::abs(to.x - current_.x);
      if (!(step_length > 1e-12 * radius()) && to.x != end) {
        throw Unproved(
            fmt::format("the step length {:.3g} at x = {} is too small: expected more than 1e-12 "
                        "times the radius of convergence",
                        step_length, format_approx_complex(current_.x)));
      }
      const double growth = compute_segment_bounds(equation_, current_.x, to.x).growth;
      double excess = growth / max_growth_;
      if (lane_loss)
        excess = std::max(excess, approx_lane_loss(growth, wave_number * step_length) / *lane_loss);
      if (excess <= 1) {
        fraction = std::min(0.5, length / radius() * std::sqrt(0.9 / excess));
        steps_.push_back({to.x, std::lround(bits_at_(to))});
        guard_bits_ = std::max(guard_bits_, std::lround(growth / std::numbers::ln2));
        current_ = to;
        break;
      }
      if (!std::isfinite(growth))
        throw Unproved(fmt::format("the integration path reaches a singular point near x = {}",
                                   format_approx_complex(to.x)));
      length = std::min(length, step_length) * std::min(0.85, std::sqrt(1 / excess));
    }
  }
}

}  // namespace kerrball::ode
