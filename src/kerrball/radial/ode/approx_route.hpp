// Chooses the starting point of each solution and the steps to the matching point, in doubles. Not
// trusted: a poor choice affects only the run time and the width of the enclosure.
#pragma once

#include <complex>
#include <optional>
#include <vector>

#include "kerrball/radial/ode/approx_matching_path.hpp"
#include "kerrball/radial/ode/path.hpp"
#include "kerrball/radial/ode/series.hpp"

namespace kerrball::ode {

struct RouteTarget {
  MatchingPath matching_path;
  Precision bits = 0;              ///< target accuracy of y'/y at the end
  double max_growth = 0;           ///< log of the factor by which one bound may overestimate
  bool is_value_required = false;  ///< whether y needs the same accuracy as y'/y
};

struct Route {
  /// The highest working precision on the route.
  Precision precision() const;
  /// Estimated run time in seconds.
  double approx_cost() const;

  std::complex<double> start;
  std::complex<double> direction;  ///< of the half-line into the horizon
  TermBits term_bits;
  Path steps;
  /// Added to the precision of each step, to cover the largest growth bound.
  Precision guard_bits = 0;
};

/// Both throw Unproved if the route would be too long.
Route plan_horizon_route(const Equation& ingoing, const RouteTarget& target);
Route plan_infinity_route(const Equation& outgoing, int power, const RouteTarget& target);

/// The term precisions with which a series reaches `bits` at x without a Taylor step, on the
/// half-line along `direction`. Returns nullopt if x is too far from the expansion point.
std::optional<TermBits> approx_horizon_terms(const Equation& ingoing, double x,
                                             std::complex<double> direction, Precision bits);
std::optional<TermBits> approx_infinity_terms(const Equation& outgoing, int power, double x,
                                              std::complex<double> direction, Precision bits);

/// Plans straight steps from `from` through `corners`, for propagate_along_path(). The equation
/// needs a precision of about bits + 200. Throws Unproved if the step limit is exceeded.
Path approx_path(const Equation& equation, std::complex<double> from,
                 const std::vector<std::complex<double>>& corners, Precision bits,
                 double max_growth = 14);

}  // namespace kerrball::ode
