#include "kerrball/projection/angular_weight.hpp"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "kerrball/angular/fraction.hpp"
#include "kerrball/scattering/angular_function.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball::projection {

AngularWeight::AngularWeight(const KerrEnclosure& mode, int power, Precision precision)
    : mode_(mode),
      power_(power),
      precision_(precision),
      south_exponent_(std::abs(mode.sector().m - mode.sector().s)),
      north_exponent_(std::abs(mode.sector().m + mode.sector().s)) {
  const Recurrence recurrence = make_angular_recurrence(mode.sector(), mode.omega().at(precision),
                                                        mode.separation().at(precision));
  Complex previous, term = evaluate_angular_function(mode, {Real(-1, precision)}, precision)[0];
  for (long n = 0;; ++n) {
    check_interrupt();
    terms_.push_back(bound_abs(term));
    if (!term.is_finite() || enclose_angular_tail(recurrence, n + 1)) break;
    previous =
        std::exchange(term, -(evaluate_quadratic(recurrence.beta, n, precision) * term +
                              evaluate_quadratic(recurrence.gamma, n, precision) * previous) /
                                evaluate_quadratic(recurrence.alpha, n, precision));
  }
  std::vector<Real> samples;
  for (const double x : {-0.8, -0.3, 0.1, 0.7}) samples.push_back(Real::from_double(x, precision));
  for (const Complex& value : evaluate(samples))
    approx_size_bits_ = std::max(approx_size_bits_, bound_abs(value).exponent());
}

std::vector<Complex> AngularWeight::evaluate(const std::vector<Real>& points) const {
  std::vector<Complex> values = evaluate_angular_function(mode_, points, precision_);
  for (std::size_t j = 0; j < points.size(); ++j) {
    values[j] = pow(values[j], power_) *
                (pow(1 + points[j], south_exponent_) * pow(1 - points[j], north_exponent_));
  }
  return values;
}

// S = S(-1) exp(c (1 + x)) sum of a_n (1 + x)^n. On the disc |1 + x| <= 3, and the omitted terms
// decrease by a factor of 3/4 or less.
Magnitude AngularWeight::bound_on_disc(const Panel& panel) const {
  const Magnitude south = Magnitude::from_double(1 + panel.centre + 2 * panel.half);
  const Magnitude north = Magnitude::from_double(1 - panel.centre + 2 * panel.half);
  Magnitude sum = terms_.back() * Magnitude(4);
  for (std::size_t n = terms_.size() - 1; n-- > 0;) sum = sum * south + terms_[n];
  const Magnitude c = bound_abs(mode_.omega() * mode_.sector().a.ball(precision_));
  return pow(sum * exp(c * south), power_) * pow(south, south_exponent_) *
         pow(north, north_exponent_);
}

std::vector<QuadratureRule> AngularWeight::make_rules(const std::vector<Panel>& panels,
                                                      const std::vector<long>& bits) const {
  std::vector<QuadratureRule> rules;
  std::vector<Real> points;
  for (std::size_t j = 0; j < panels.size(); ++j) {
    const Magnitude bound = bound_on_disc(panels[j]) * Magnitude::from_double(panels[j].half);
    rules.push_back(
        make_gauss_rule(Complex::from_double(panels[j].centre, precision_),
                        Complex::from_double(panels[j].half, precision_), bound,
                        bound.is_finite() ? bits[j] + bound.exponent() - approx_size_bits_ : -1));
    for (const Complex& point : rules.back().points) points.push_back(point.real());
  }
  const std::vector<Complex> values = evaluate(points);
  auto value = values.begin();
  for (QuadratureRule& rule : rules) {
    for (Complex& weight : rule.weights) weight *= *value++;
  }
  return rules;
}

}  // namespace kerrball::projection
