// At a mode R_in is a multiple of R_up, and B = i (R_in / R_up) / (d W(in, up) / domega). The
// normalisation of R_in cancels. See docs/proofs/excitation.md.
#include "kerrball/scattering/excitation.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "kerrball/analytic/stencil.hpp"
#include "kerrball/angular/fraction.hpp"
#include "kerrball/ball/bounds.hpp"
#include "kerrball/ball/decimal.hpp"
#include "kerrball/kerr/format_approx.hpp"
#include "kerrball/modes/refine_mode.hpp"
#include "kerrball/scattering/excitation_steps.hpp"
#include "kerrball/scattering/radial_solutions.hpp"
#include "kerrball/scattering/refine.hpp"
#include "kerrball/scattering/singularities.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/float_environment.hpp"

namespace kerrball {
namespace scattering {
namespace {

/// Cauchy's estimate is tried on decreasing radii, starting at 2^-first_radius_bits.
constexpr long first_radius_bits = 24;
constexpr long last_radius_bits = 2048;
/// Smaller radii are expensive, and are tried only if the route is well conditioned.
constexpr long unchecked_radius_bits = 200;
constexpr Precision max_magnification_bits = 1024;
/// Less than the guard bits of the first attempt of refine_to_digits().
constexpr Precision tolerated_loss_bits = 10;

/// W(in, up) and y_in / y_up.
struct MatchValues {
  Complex wronskian, ratio;
};

MatchValues evaluate_match(const RadialSolutions& solutions, const ComplexPair& z, Precision bits) {
  const Parameters parameters{z[0], z[1]};
  if (parameters.omega.real().contains_zero()) return {make_indeterminate(), make_indeterminate()};
  const ode::SolutionState in = solutions.solve_in(parameters, bits);
  if (!in.is_finite()) return {make_indeterminate(), make_indeterminate()};
  const ode::SolutionState up = solutions.solve_up(parameters, bits);
  return {solutions.wronskian_in_up(parameters, in, up, bits),
          solutions.compute_ratio(in, up, bits)};
}

/// Enclosures of the three functions on the mode's balls inflated by 2^-radius_bits.
struct Ranges {
  long radius_bits;
  Complex angular;
  MatchValues radial;

  /// The overestimate of the enclosures in bits, estimated from the ratio.
  long approx_overestimate_bits() const {
    const double bits = approx_log2(radial.ratio.radius()) - approx_log2(radial.ratio);
    return std::max(0L, radius_bits + std::lround(bits));
  }
};

/// has_digits() requires two further digits.
long bits_to_mode_digits(Precision bits) { return bits * 3 / 10 - 2; }

class Excitation {
 public:
  explicit Excitation(const KerrEnclosure& mode)
      : mode_(mode),
        angular_(mode.sector(), mode.omega(), mode.separation()),
        solutions_(mode.sector(), {mode.omega(), mode.separation()}),
        ranges_(enclose_ranges()) {}

  Complex enclose(Precision bits) {
    // The refined mode lies in the previous balls, so the ranges are valid on a polydisc about it.
    const Precision target_bits = bits - tolerated_loss_bits + ranges_.approx_overestimate_bits();
    const Precision angular_target_bits = target_bits + approx_angular_overestimate_bits();
    mode_ = refine_mode(mode_, bits_to_mode_digits(angular_target_bits + ranges_.radius_bits));
    return enclose_with(bits, {target_bits / 2, angular_target_bits / 2 + 4});
  }

  Complex enclose_with(Precision bits, const DifferenceSteps& steps) {
    const long step_bits = ranges_.radius_bits + steps.radial_bits;
    const Complex separation_derivative =
        enclose_separation_derivative(std::max(bits, 2 * steps.angular_bits), steps);
    if (!separation_derivative.is_finite()) return make_indeterminate();

    const Stencil stencil(point(), {Complex(1, 2), separation_derivative}, ranges_.radius_bits,
                          step_bits);
    const MatchValues forward = evaluate_match_accurately(stencil.forward(), bits, step_bits);
    const MatchValues backward =
        evaluate_match(solutions_, stencil.backward(), bits + step_bits + lost_bits_);
    const Complex ratio = stencil.value({forward.ratio, backward.ratio, ranges_.radial.ratio});
    const Complex derivative =
        stencil.derivative({forward.wronskian, backward.wronskian, ranges_.radial.wronskian});
    return times_i(solutions_.compute_weight(mode_.omega(), bits) * ratio / derivative);
  }

 private:
  ComplexPair point() const { return {mode_.omega(), mode_.separation()}; }

  /// The Wronskian is small near its zero. If its relative accuracy is below `bits`, it is
  /// recomputed at a higher precision, which avoids refining the mode again.
  MatchValues evaluate_match_accurately(const ComplexPair& z, Precision bits, long step_bits) {
    MatchValues found = evaluate_match(solutions_, z, bits + step_bits + lost_bits_);
    if (!found.wronskian.is_finite() || found.wronskian.contains_zero()) return found;
    const Precision missing_bits = bits - acb_rel_accuracy_bits(found.wronskian.raw());
    if (missing_bits <= tolerated_loss_bits) return found;
    lost_bits_ += missing_bits;
    return evaluate_match(solutions_, z, bits + step_bits + lost_bits_);
  }

  /// Reduces the radius until the enclosure of the ratio excludes 0 by a margin.
  Ranges enclose_ranges() {
    for (long bits = first_radius_bits; bits <= last_radius_bits; bits += bits / 2) {
      if (bits > unchecked_radius_bits) require_well_conditioned_route();
      mode_ = refine_mode(mode_, bits_to_mode_digits(bits + 16));
      const Real radius = power_of_two(-bits);
      const ComplexPair box = {mode_.omega().inflated(radius), mode_.separation().inflated(radius)};
      const Complex angular = angular_.enclose(box[0], box[1], bits + 8);
      if (!angular.is_finite()) continue;
      const MatchValues radial = evaluate_match(solutions_, box, bits + 8);
      if (radial.wronskian.is_finite() &&
          is_certainly_less(4 * radial.ratio.radius(), abs(radial.ratio)))
        return {bits, angular, radial};
    }
    throw Unproved(fmt::format(
        "cannot bound the amplitudes around the mode for any radius from 2^-{} to 2^-{}",
        first_radius_bits, last_radius_bits));
  }

  void require_well_conditioned_route() const {
    const ode::Path steps =
        solutions_.plan_horizon_route({mode_.omega(), mode_.separation()}, first_radius_bits).steps;
    if (steps.empty() || steps.front().bits <= first_radius_bits + max_magnification_bits) return;
    throw Unproved(
        fmt::format("omega = {} is too close to the half-line below m a / (2 r_+): the route from "
                    "the horizon would lose more than {} bits",
                    format_approx_complex(mode_.omega().approx()), max_magnification_bits));
  }

  /// G is 0 at the mode, so its value on the boundary measures the overestimate of its range.
  long approx_angular_overestimate_bits() const {
    const Complex boundary_point = mode_.separation().midpoint().at(2 * ranges_.radius_bits + 64) +
                                   Complex(power_of_two(-ranges_.radius_bits));
    const Complex value =
        angular_.enclose(mode_.omega().midpoint(), boundary_point, 2 * ranges_.radius_bits + 32);
    const double bits = approx_log2(ranges_.angular.radius()) - approx_log2(value);
    return bits > 0 ? std::lround(std::min(bits, 1000.0)) : 0;
  }

  /// dA/domega = -G_omega / G_A, for the angular condition G. It is finite only if G_A != 0.
  Complex enclose_separation_derivative(Precision target_bits, const DifferenceSteps& steps) const {
    const long step_bits = ranges_.radius_bits + steps.angular_bits;
    const Precision bits = target_bits + step_bits;
    const Complex zero(0, 2), one(1, 2);
    const auto evaluate_angular = [&](const ComplexPair& z) {
      return angular_.enclose(z[0], z[1], bits);
    };
    const auto enclose_derivative = [&](const ComplexPair& direction) {
      const Stencil stencil(point(), direction, ranges_.radius_bits, step_bits);
      return stencil.derivative({evaluate_angular(stencil.forward()),
                                 evaluate_angular(stencil.backward()), ranges_.angular});
    };
    return -enclose_derivative({one, zero}) / enclose_derivative({zero, one});
  }

  KerrEnclosure mode_;
  AngularFraction angular_;
  RadialSolutions solutions_;
  Ranges ranges_;
  Precision lost_bits_ = 0;
};

}  // namespace

Complex enclose_excitation_with_steps(const KerrEnclosure& mode, Precision bits,
                                      const DifferenceSteps& steps) {
  return Excitation(mode).enclose_with(bits, steps);
}

}  // namespace scattering

Complex excitation_factor(const KerrEnclosure& mode, long digits) {
  const FloatEnvironmentGuard float_environment;
  require_digits(digits);
  scattering::require_off_imaginary_axis(mode.omega());
  scattering::Excitation excitation(mode);
  return scattering::refine_to_digits("the excitation factor", digits,
                                      [&](Precision bits) { return excitation.enclose(bits); });
}

}  // namespace kerrball
