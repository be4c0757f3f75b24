#include "kerrball/radial/wronskian.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include <fmt/format.h>

#include "kerrball/kerr/format_approx.hpp"
#include "kerrball/radial/ode/approx_route.hpp"
#include "kerrball/radial/ode/solutions.hpp"
#include "kerrball/support/errors.hpp"

namespace kerrball {
namespace ode {
namespace {

/// The accuracy of z in bits, relative to max(1, |z|).
Precision get_accuracy_bits(const Complex& z) {
  return std::min(acb_rel_one_accuracy_bits(z.raw()), Precision{1} << 40);
}

class WronskianCondition final : public ModeCondition {
 public:
  WronskianCondition(Sector sector, const Complex& omega, const Complex& separation)
      : sector_(std::move(sector)),
        omega_(omega.midpoint()),
        separation_(separation.midpoint()),
        matching_path_(choose_matching_path(
            make_outgoing_equation(sector_, omega_, separation_, error_precision))) {}

  /// Throws Unproved if there is no route at the centre.
  void plan_typical_cost() {
    const auto [inner, outer] = plan_at_centre(typical_bits);
    typical_cost_ = inner.approx_cost() + outer.approx_cost();
    // Along the real axis, the radii of omega and A are amplified as much as rounding errors.
    constexpr Precision series_guard_bits = 48;
    const Precision lost_bits = inner.term_bits.front() - typical_bits - series_guard_bits;
    if (inner.direction == 1.0) radius_bits_ = std::max(radius_bits_, lost_bits * 7 / 8 + 12);
  }

  Complex enclose(const Complex& omega, const Complex& separation, Precision bits) const override {
    if (!omega.is_finite() || !separation.is_finite() || omega.real().contains_zero())
      return make_indeterminate();
    const auto routes = plan_for_balls(omega, separation, bits);
    if (!routes) return make_indeterminate();
    const auto& [inner, outer] = *routes;
    const Precision precision = std::max(inner.precision(), outer.precision());
    const Equation ingoing = make_ingoing_equation(sector_, omega, separation, precision);
    const Equation outgoing = make_outgoing_equation(sector_, omega, separation, precision);
    const SolutionState in = solve_ingoing(ingoing, inner);
    if (!in.is_finite()) return make_indeterminate();
    return scaled_wronskian(outgoing, in, solve_outgoing(outgoing, power(), outer));
  }

  // At low precision, planning the routes would be a significant part of the cost.
  double approx_cost(Precision bits) const override {
    if (bits <= 4 * typical_bits)
      return typical_cost_ * (0.4 + 0.6 * std::pow(static_cast<double>(bits) / typical_bits, 1.3));
    try {
      const auto [inner, outer] = plan_at_centre(bits);
      return inner.approx_cost() + outer.approx_cost();
    } catch (const Unproved&) {
      return INFINITY;
    }
  }

  long approx_radius_bits() const override { return radius_bits_; }

 private:
  using Routes = std::pair<Route, Route>;
  static constexpr Precision typical_bits = 128;

  Routes plan_at_centre(Precision bits) const {
    if (omega_.real().contains_zero())
      throw Unproved(fmt::format(
          "omega = {} lies on the imaginary axis: the Wronskian method requires Re omega != 0",
          format_approx_complex(omega_.approx())));
    return plan_routes(omega_, separation_, bits, get_default_growth(bits));
  }

  int power() const { return 2 * sector_.s + 1; }

  static double get_default_growth(Precision bits) { return 14 + static_cast<double>(bits) / 40; }

  /// Long steps are faster, but their bounds amplify the radii of omega and A. Returns nullopt if
  /// planning fails at a step length that narrower balls would increase.
  std::optional<Routes> plan_for_balls(const Complex& omega, const Complex& separation,
                                       Precision bits) const {
    const auto accuracy_bits =
        static_cast<double>(std::min(get_accuracy_bits(omega), get_accuracy_bits(separation)));
    const double growth = std::clamp(accuracy_bits / 5, 6.0, get_default_growth(bits));
    try {
      return plan_routes(omega, separation, bits, growth);
    } catch (const Unproved&) {
      if (growth == get_default_growth(bits)) throw;
      return std::nullopt;
    }
  }

  Routes plan_routes(const Complex& omega, const Complex& separation, Precision bits,
                     double growth) const {
    const RouteTarget target{.matching_path = matching_path_,
                             .bits = std::max(bits, Precision{16}) + 8,
                             .max_growth = growth};
    const Complex w = omega.midpoint(), a = separation.midpoint();
    const Precision precision = std::max(w.precision(), 2 * error_precision);
    return {
        plan_horizon_route(make_ingoing_equation(sector_, w, a, precision).at(error_precision),
                           target),
        plan_infinity_route(make_outgoing_equation(sector_, w, a, precision).at(error_precision),
                            power(), target)};
  }

  Sector sector_;
  Complex omega_, separation_;
  MatchingPath matching_path_;
  double typical_cost_ = INFINITY;
  long radius_bits_ = 30;
};

}  // namespace
}  // namespace ode

std::unique_ptr<ModeCondition> make_wronskian_condition(const Sector& sector, const Complex& omega,
                                                        const Complex& separation) {
  auto condition = std::make_unique<ode::WronskianCondition>(sector, omega, separation);
  condition->plan_typical_cost();
  return condition;
}

Complex enclose_wronskian(const Sector& sector, const Complex& omega, const Complex& separation,
                          Precision bits) {
  return ode::WronskianCondition(sector, omega, separation).enclose(omega, separation, bits);
}

}  // namespace kerrball
