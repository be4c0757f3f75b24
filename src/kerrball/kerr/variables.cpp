#include "kerrball/kerr/variables.hpp"

#include "kerrball/analytic/expression_limit.hpp"
#include "kerrball/kerr/horizons.hpp"

namespace kerrball {
namespace {

/// r_minus = a^2 / r_plus, which does not cancel at small a.
Real compute_inner_horizon(const Spin& a, Precision precision) {
  return sqr(a.ball(precision)) / outer_horizon(a, precision);
}

/// r_plus - r0.
Real compute_radial_scale(const Spin& a, Gauge gauge, Precision precision) {
  return gauge == Gauge::radial ? outer_horizon(a, precision) : horizon_gap(a, precision);
}

}  // namespace

Expression parse_kerr_expression(std::string_view text) {
  static constexpr std::array<std::string_view, 7> names = {"sigma",   "x", "r",    "r_plus",
                                                            "r_minus", "a", "Delta"};
  return Expression::parse(text, names);
}

Real compute_radial_offset(const Spin& a, Gauge gauge, Precision precision) {
  return gauge == Gauge::radial ? Real(0, precision) : compute_inner_horizon(a, precision);
}

KerrVariables compute_kerr_variables(const Spin& a, Gauge gauge, const Complex& sigma,
                                     const Complex& x) {
  const Precision precision = sigma.precision();
  const Complex r_plus = outer_horizon(a, precision);
  const Complex distance = compute_radial_scale(a, gauge, precision) * (1 / sigma - 1);
  return {sigma,
          x,
          r_plus + distance,
          r_plus,
          compute_inner_horizon(a, precision),
          a.ball(precision),
          distance * (distance + horizon_gap(a, precision))};
}

Complex evaluate_at_infinity(const Expression& expression, const Spin& a, Gauge gauge,
                             const Real& x) {
  const Precision precision = x.precision();
  const Real scale = compute_radial_scale(a, gauge, precision);
  const std::array<LeadingTerm, 7> terms = {{{Real(1, precision), 1},
                                             {x, 0},
                                             {scale, -1},
                                             {outer_horizon(a, precision), 0},
                                             {compute_inner_horizon(a, precision), 0},
                                             {a.ball(precision), 0},
                                             {sqr(scale), -2}}};
  return evaluate_limit(expression, terms, precision);
}

}  // namespace kerrball
