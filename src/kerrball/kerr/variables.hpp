// The variables of users' expressions, with M = 1.
#pragma once

#include <array>
#include <string_view>

#include "kerrball/analytic/expression.hpp"
#include "kerrball/kerr/gauge.hpp"
#include "kerrball/kerr/spin.hpp"

namespace kerrball {

/// The indices of the variables. `delta` is written Delta.
enum class KerrVariable { sigma, x, r, r_plus, r_minus, a, delta };
using KerrVariables = std::array<Complex, 7>;

constexpr VariableMask get_mask(KerrVariable variable) {
  return VariableMask{1} << static_cast<int>(variable);
}
/// The variables that depend on the point.
inline constexpr VariableMask kerr_coordinate_mask =
    get_mask(KerrVariable::sigma) | get_mask(KerrVariable::x) | get_mask(KerrVariable::r) |
    get_mask(KerrVariable::delta);

/// Throws BadInput as Expression::parse() does.
Expression parse_kerr_expression(std::string_view text);

inline bool depends_on(const Expression& expression, KerrVariable variable) {
  return expression.depends_on(static_cast<int>(variable));
}

/// r0 in r = r0 + (r_plus - r0) / sigma: 0 in the radial gauge and r_minus in the Cauchy gauge.
Real compute_radial_offset(const Spin& a, Gauge gauge, Precision precision);

/// The values at a point, at the precision of `sigma`. r and Delta are not finite if sigma may be
/// 0. Delta is exactly 0 if sigma is exactly 1.
KerrVariables compute_kerr_variables(const Spin& a, Gauge gauge, const Complex& sigma,
                                     const Complex& x);

/// The limit as sigma -> 0+, at the precision of `x`. Not finite unless it is proved to exist.
Complex evaluate_at_infinity(const Expression& expression, const Spin& a, Gauge gauge,
                             const Real& x);

}  // namespace kerrball
