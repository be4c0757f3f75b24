#include "kerrball/scattering/radial_function.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <iterator>
#include <optional>

#include "kerrball/kerr/horizons.hpp"
#include "kerrball/radial/ode/step.hpp"
#include "kerrball/scattering/radial_solutions.hpp"
#include "kerrball/scattering/singularities.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball {
namespace scattering {
namespace {

/// For planning only. A term count that suffices at these limits also suffices beyond them.
double approx_position(const Real& x) { return std::clamp(x.approx(), 1e-100, 1e100); }

/// y_in on one side of the matching point, along the real axis.
class CheckpointedSolution {
 public:
  CheckpointedSolution(const ode::Equation& ingoing, const ode::SolutionState& start,
                       Precision bits)
      : ingoing_(ingoing), bits_(bits), checkpoints_{start} {}

  /// Takes one step from the last checkpoint before x, so that errors do not accumulate.
  Complex evaluate_at(const Real& x) {
    const double target = approx_position(x);
    while (checkpoints_.back().is_finite() && !is_beyond(checkpoints_.back(), target))
      extend_to(target);
    const auto next =
        std::find_if(checkpoints_.begin() + 1, checkpoints_.end(),
                     [&](const auto& checkpoint) { return is_beyond(checkpoint, target); });
    if (!is_certainly_positive(x) || !std::prev(next)->is_finite()) return make_indeterminate();
    return ode::take_step(ingoing_, *std::prev(next), x, bits_).value.ball();
  }

 private:
  static double get_position(const ode::SolutionState& checkpoint) {
    return checkpoint.x.approx().real();
  }

  bool is_beyond(const ode::SolutionState& checkpoint, double target) const {
    const double start = get_position(checkpoints_.front());
    return target < start ? get_position(checkpoint) < target : get_position(checkpoint) > target;
  }

  void extend_to(double target) {
    const double beyond = target < get_position(checkpoints_.front()) ? target / 1.5 : target * 1.5;
    for (const ode::PathStep& step :
         ode::approx_path(ingoing_, get_position(checkpoints_.back()), {beyond}, bits_)) {
      checkpoints_.push_back(ode::propagate_along_path(
          ingoing_, checkpoints_.back(), {step},
          [&](const Complex& x) { return ingoing_.is_nearer_horizon(x); }));
    }
  }

  const ode::Equation& ingoing_;
  Precision bits_;
  std::vector<ode::SolutionState> checkpoints_;
};

class RadialFunction {
 public:
  RadialFunction(const KerrEnclosure& mode, const Real& length, Precision bits)
      : RadialFunction(mode.sector(), {mode.omega(), mode.separation()}, length, bits) {}

  Complex operator()(const Real& sigma) {
    if (arb_is_one(sigma.raw()) != 0) return {1, precision_};
    if (arb_is_zero(sigma.raw()) != 0) return evaluate_at_null_infinity();
    if (!is_certainly_positive(sigma) || !is_certainly_less(sigma, Real(1, 2)))
      return make_indeterminate();
    const Real point = sigma.at(std::max(precision_, sigma.precision()));
    return evaluate_without_oscillation(length_ * (1 - point) / point) *
           exp(4 * times_i(omega_) * log(point)) / point;
  }

 private:
  RadialFunction(const Sector& sector, const Parameters& parameters, const Real& length,
                 Precision bits)
      : sector_(sector),
        bits_(bits),
        precision_(bits + 200),
        omega_(parameters.omega.at(precision_)),
        length_(length.at(precision_)),
        ingoing_(ode::make_ingoing_equation(sector, parameters.omega, parameters.separation,
                                            precision_)),
        outgoing_(ode::make_outgoing_equation(sector, parameters.omega, parameters.separation,
                                              precision_)),
        solutions_(sector, parameters),
        horizon_direction_(solutions_.plan_horizon_route(parameters, bits).direction),
        at_match_(solutions_.solve_in(parameters, bits)),
        in_over_up_(
            solutions_.compute_weight(omega_, bits) *
            solutions_.compute_ratio(at_match_, solutions_.solve_up(parameters, bits), bits)),
        inward_(ingoing_, at_match_, bits),
        outward_(ingoing_, at_match_, bits) {}

  /// y_in(x) exp(-2 i omega x), from a series if x is near either end, otherwise by Taylor steps.
  Complex evaluate_without_oscillation(const Real& x) {
    const double target = approx_position(x);
    const bool is_outside = target >= at_match_.x.approx().real();
    if (is_outside) {
      if (const auto up = evaluate_near_infinity(x))
        return in_over_up_ * *up / compute_nonoscillatory_weight(sector_, omega_, x);
    }
    const auto near = is_outside ? std::nullopt : evaluate_near_horizon(x);
    return (near ? *near : (is_outside ? outward_ : inward_).evaluate_at(x)) *
           exp(-2 * times_i(omega_ * x));
  }

  std::optional<Complex> evaluate_near_horizon(const Real& x) const {
    const auto terms =
        ode::approx_horizon_terms(ingoing_, approx_position(x), horizon_direction_, bits_);
    if (!terms) return std::nullopt;
    return ode::evaluate_horizon_series(ingoing_, x, ode::to_vertex(horizon_direction_), *terms)
        .value.ball();
  }

  /// y_up. It is dominant on the real axis, so the half-line is vertical. The remainder bound is
  /// valid only in the direction sign(Re omega) i, which lies on the sheet of y_up.
  std::optional<Complex> evaluate_near_infinity(const Real& x) const {
    const std::complex<double> vertical(0, std::copysign(1.0, omega_.real().approx()));
    const int power = 2 * sector_.s + 1;
    const auto terms =
        ode::approx_infinity_terms(outgoing_, power, approx_position(x), vertical, bits_);
    if (!terms) return std::nullopt;
    return ode::evaluate_infinity_series(outgoing_, power, x, *terms, ode::to_vertex(vertical))
        .value.ball();
  }

  /// The limit, as y_up ~ x^(-2s-1) and sigma ~ length / x.
  Complex evaluate_at_null_infinity() const {
    const Real delay = outer_horizon(sector_.a, precision_) + 2 * log(length_ / 2);
    return in_over_up_ * exp(2 * times_i(omega_ * delay)) / length_;
  }

  Sector sector_;
  Precision bits_, precision_;
  Complex omega_;
  Real length_;
  ode::Equation ingoing_, outgoing_;
  RadialSolutions solutions_;
  std::complex<double> horizon_direction_;
  ode::SolutionState at_match_;
  Complex in_over_up_;  ///< R_in / R_up, which at a mode is independent of x
  CheckpointedSolution inward_, outward_;
};

}  // namespace
}  // namespace scattering

std::vector<Complex> evaluate_radial_function(const KerrEnclosure& mode, const Real& length,
                                              const std::vector<Real>& sigma, Precision bits) {
  scattering::require_off_imaginary_axis(mode.omega());
  scattering::RadialFunction function(mode, length, bits);
  std::vector<Complex> values;
  values.reserve(sigma.size());
  for (const Real& point : sigma) {
    check_interrupt();
    values.push_back(function(point));
  }
  return values;
}

}  // namespace kerrball
