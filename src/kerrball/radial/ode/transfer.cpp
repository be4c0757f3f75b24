#include "kerrball/radial/ode/transfer.hpp"

#include <array>
#include <cmath>
#include <numbers>

#include "kerrball/ball/lane_ball.hpp"
#include "kerrball/radial/ode/taylor_sum.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball::ode {
namespace {

/// With fewer spare bits, the steps would be so short that a further limb is faster.
constexpr double min_spare_bits = 14;
/// Outside 2^-n < |x| < 2^n, the limited exponent range of a LaneBall could cost accuracy.
constexpr int max_position_exponent = 120;

int choose_limb_count(double bits) {
  for (int count = min_lane_limbs; count <= max_lane_limbs; ++count) {
    if (bits <= static_cast<double>(get_lane_bits(count))) return count;
  }
  return 0;
}

/// Encloses the vertex in a FastBall or a DoubleDisc.
template <class AnyDisc>
AnyDisc enclose_vertex(const PathStep& step) {
  if (step.exact) return AnyDisc(*step.exact);
  if constexpr (std::same_as<AnyDisc, DoubleDisc>) {
    return step.to;
  } else {
    return AnyDisc::from_double(step.to);
  }
}

template <int N>
class LanePropagator {
 public:
  LanePropagator(const Equation& equation, const SolutionState& start)
      : equation_(equation),
        start_(start.x),
        x_(start.x),
        value_(start.value),
        log_derivative_(start.log_derivative) {}

  std::vector<SolutionState> take_steps(std::span<const LaneStep> steps) {
    std::vector<SolutionState> states;
    for (std::size_t first = 0; first < steps.size(); first += lane_count) {
      check_interrupt();
      const Columns columns = sum_batch(steps, first);
      for (std::size_t i = first; i < std::min(first + lane_count, steps.size()); ++i) {
        apply_matrix(columns, static_cast<int>(i - first), steps[i]);
        if (steps[i].is_output || i + 1 == steps.size())
          states.push_back({steps[i].step->get_vertex(), Disc(value_), Disc(log_derivative_)});
      }
    }
    return states;
  }

 private:
  using Lanes = LaneBall<N>;
  using Scalar = FastBall<N>;
  /// The solutions u, with u(0) = 1 and u'(0) = 0, and v, with v(0) = 0 and v'(0) = 1.
  using Columns = std::array<TaylorSum<Lanes>, 2>;

  static void set_vertex(Lanes& x, int lane, const PathStep& step) {
    step.exact ? x.set_lane(lane, *step.exact) : x.set_lane(lane, step.to);
  }

  /// A last batch with too few steps repeats one.
  Columns sum_batch(std::span<const LaneStep> steps, std::size_t first) const {
    Lanes from, to;
    double target_bits = 0;
    for (int lane = 0; lane < lane_count; ++lane) {
      const std::size_t i = std::min(first + lane, steps.size() - 1);
      i == 0 ? from.set_lane(lane, start_) : set_vertex(from, lane, *steps[i - 1].step);
      set_vertex(to, lane, *steps[i].step);
      target_bits = std::max(target_bits, static_cast<double>(steps[i].step->bits) +
                                              1.5 * steps[i].bounds.growth / std::numbers::ln2);
    }
    const Lanes zero, one(1, Lanes::bits);
    return sum_taylor_series<Lanes, 2>(make_step_operator(equation_, from, to - from),
                                       {{{one, zero}, {zero, one}}}, std::lround(target_bits),
                                       Lanes::bits);
  }

  // In t, the solution is y(from) (u + eta v) with eta = h y'/y, and W = u v' - u' v.
  void apply_matrix(const Columns& columns, int lane, const LaneStep& step) {
    const StepErrorBounds bounds(step.bounds);
    const auto enclose_column = [&](const TaylorSum<Lanes>& sum) {
      const double lane_residual = sum.residual.lanes[lane];
      const Magnitude residual =
          lane_residual < HUGE_VAL ? Magnitude::from_double(lane_residual) : Magnitude::infinity();
      return std::pair(sum.last_value.get_lane(lane, bounds.bound_value_error(residual)),
                       sum.last_derivative.get_lane(lane, bounds.bound_derivative_error(residual)));
    };
    const auto [u, u_derivative] = enclose_column(columns[0]);
    const auto [v, v_derivative] = enclose_column(columns[1]);
    const auto to = enclose_vertex<Scalar>(*step.step);
    const Scalar h = to - x_, eta = h * get_centre(log_derivative_);
    const Magnitude radius = bound_radius(log_derivative_);

    const Scalar at_centre = dot<Scalar>({{u, 1}, {eta, v}}, Scalar::bits);
    const Scalar factor = inflated(at_centre, bound_abs(h) * radius * bound_abs(v));
    // A change of eta by h z changes the new y'/y by z W / (at_centre factor).
    const Scalar wronskian =
        dot<Scalar>({{u, v_derivative}, {u_derivative, v, true}}, Scalar::bits);
    const Magnitude propagated_error =
        radius * bound_abs(wronskian) / bound_abs_below(at_centre) / bound_abs_below(factor);
    const Scalar derivative = dot<Scalar>({{u_derivative, 1}, {eta, v_derivative}}, Scalar::bits);
    log_derivative_ = inflated(derivative / (h * at_centre), propagated_error);
    value_ = value_ * factor;
    x_ = to;
  }

  EquationIn<Lanes> equation_;
  const Complex& start_;
  Scalar x_, value_, log_derivative_;
};

}  // namespace

std::optional<double> approx_max_lane_loss(double bits, double max_growth) {
  const int limb_count = choose_limb_count(bits + min_spare_bits);
  if (limb_count == 0) return std::nullopt;
  const double spare_bits = static_cast<double>(get_lane_bits(limb_count)) - bits - 2;
  return std::min(spare_bits * std::numbers::ln2, 1.25 * max_growth);
}

std::vector<LaneStep> prepare_lane_steps(const Equation& equation, const Complex& from,
                                         const Path& path) {
  const DoubleEquation e(equation);
  const double wave_number = std::abs(e.p2.centre);
  std::vector<LaneStep> steps;
  steps.reserve(path.size());
  DoubleDisc x(from);
  for (const PathStep& step : path) {
    const auto to = enclose_vertex<DoubleDisc>(step);
    const SegmentBounds bounds = compute_segment_bounds(e, x, to);
    const double position = std::sqrt(std::norm(x.centre));
    const double length = std::sqrt(std::norm(to.centre - x.centre));
    // The subtraction that gives h cancels bits, unless the step is long.
    const double loss = std::max(approx_lane_loss(bounds.growth, wave_number * length),
                                 std::log(position / length) + 2);
    const bool is_in_range = std::fabs(std::log2(position)) < max_position_exponent;
    steps.push_back(
        {&step, bounds,
         is_in_range ? choose_limb_count(static_cast<double>(step.bits) + loss / std::numbers::ln2)
                     : 0});
    x = to;
  }
  return steps;
}

std::vector<SolutionState> take_lane_steps(const Equation& equation, const SolutionState& start,
                                           std::span<const LaneStep> steps) {
  static_assert(min_lane_limbs == 2 && max_lane_limbs == 4);
  if (steps.front().limb_count == 2) return LanePropagator<2>(equation, start).take_steps(steps);
  if (steps.front().limb_count == 3) return LanePropagator<3>(equation, start).take_steps(steps);
  return LanePropagator<4>(equation, start).take_steps(steps);
}

}  // namespace kerrball::ode
