#include "kerrball/analytic/expression_limit.hpp"

#include <vector>

#include "kerrball/ball/bounds.hpp"

namespace kerrball {
namespace {

/// What is known about a function f(t) that is defined for all small t > 0.
struct Asymptote {
  enum class Kind {
    unknown,   ///< nothing; f may be undefined
    constant,  ///< f is a constant in `coefficient`, and `order` is 0
    power,     ///< f / t^order tends to a point of `coefficient`
    bounded,   ///< f / t^order is bounded
    decaying,  ///< f / t^k tends to 0 for every k
    growing,   ///< |f| t^k tends to infinity for every k
  };

  Kind kind = Kind::unknown;
  Complex coefficient = {};
  Rational order = 0;
  bool is_real = false;

  bool has_coefficient() const { return kind == Kind::constant || kind == Kind::power; }
  bool has_order() const { return has_coefficient() || kind == Kind::bounded; }
  bool has_exact_order() const { return has_coefficient() && !coefficient.contains_zero(); }
};

using AsymptoteKind = Asymptote::Kind;

Asymptote make_constant_asymptote(const Complex& value) {
  if (!value.is_finite()) return {};
  return {AsymptoteKind::constant, value, 0, acb_is_real(value.raw()) != 0};
}

Asymptote make_power_asymptote(const Complex& coefficient, const Rational& order, bool is_real) {
  if (!coefficient.is_finite()) return {};
  return {AsymptoteKind::power, coefficient, order, is_real};
}

Complex get_limit(const Asymptote& f, Precision precision) {
  if (f.kind == AsymptoteKind::decaying || (f.has_order() && f.order > 0)) return {0, precision};
  return f.has_coefficient() && f.order == 0 ? f.coefficient : make_indeterminate();
}

Asymptote negate_asymptote(Asymptote f) {
  f.coefficient = -f.coefficient;
  return f;
}

Asymptote add_asymptotes(const Asymptote& f, const Asymptote& g) {
  using enum Asymptote::Kind;
  const bool is_real = f.is_real && g.is_real;
  if (f.kind == growing && g.kind == growing) return {};
  if (f.has_order() && g.has_order() && f.order == g.order) {
    const bool is_power = f.has_coefficient() && g.has_coefficient();
    return {is_power ? power : bounded, f.coefficient + g.coefficient, f.order, is_real};
  }
  const bool is_f_dominant = f.kind == growing || g.kind == decaying ||
                             (f.has_order() && g.has_order() && f.order < g.order);
  const Asymptote& sum = is_f_dominant ? f : g;
  return {sum.kind == constant ? power : sum.kind, sum.coefficient, sum.order, is_real};
}

Asymptote multiply_asymptotes(const Asymptote& f, const Asymptote& g) {
  using enum Asymptote::Kind;
  const bool is_real = f.is_real && g.is_real;
  if (f.kind == growing || g.kind == growing) {
    const Asymptote& other = f.kind == growing ? g : f;
    return {other.kind == growing || other.has_exact_order() ? growing : unknown, {}, 0, is_real};
  }
  if (f.kind == decaying || g.kind == decaying) return {decaying, {}, 0, is_real};
  const bool is_power = f.has_coefficient() && g.has_coefficient();
  return {is_power ? power : bounded, f.coefficient * g.coefficient, f.order + g.order, is_real};
}

/// f^exponent, with the principal branch.
Asymptote raise_asymptote(const Asymptote& f, const Rational& exponent, Precision precision) {
  using enum Asymptote::Kind;
  const bool is_integer = exponent.is_integer();
  if (exponent == 0) return make_constant_asymptote({1, precision});
  if (f.kind == growing) return {exponent > 0 ? growing : decaying, {}, 0, f.is_real && is_integer};
  if (f.has_coefficient()) {
    // The power is continuous at the coefficient if that avoids the pole and the branch cut.
    const Complex coefficient = apply_operation(Expression::Operation::power, f.coefficient,
                                                Real(exponent, precision), true);
    const bool is_real = f.is_real && (is_integer || is_certainly_positive(f.coefficient.real()));
    if (coefficient.is_finite()) return {power, coefficient, f.order * exponent, is_real};
  }
  if (exponent < 0) return {};
  return {f.has_order() ? bounded : decaying, {}, f.order * exponent, f.is_real && is_integer};
}

/// exp, log, sin, cos, sinh, cosh or tanh of f.
Asymptote apply_function(Expression::Operation operation, const Asymptote& f, Precision precision) {
  using enum Asymptote::Kind;
  using Operation = Expression::Operation;
  const bool is_log = operation == Operation::log;
  const bool is_real =
      f.is_real &&
      (!is_log || (f.has_coefficient() && is_certainly_positive(f.coefficient.real())));
  if (is_log && f.has_exact_order() && f.order != 0) {
    // log t is bounded by every negative power of t.
    return {bounded, {}, Rational(-1, 1000), is_real};
  }
  if (const Complex limit = get_limit(f, precision); limit.is_finite()) {
    const bool is_odd =
        operation == Operation::sin || operation == Operation::sinh || operation == Operation::tanh;
    if (is_odd && (f.kind == decaying || f.order > 0)) return f;  // sin f = f (1 + o(1))
    return make_power_asymptote(apply_operation(operation, limit, limit, true), 0, is_real);
  }
  if (operation == Operation::sin || operation == Operation::cos)
    return {f.is_real ? bounded : unknown, {}, 0, is_real};
  // What remains needs Re f to diverge as a power of 1/t.
  if (is_log || !f.has_coefficient() || f.coefficient.real().contains_zero()) return {};
  const bool is_positive = is_certainly_positive(f.coefficient.real());
  if (operation == Operation::tanh) return {power, {is_positive ? 1 : -1, precision}, 0, is_real};
  return {operation == Operation::exp && !is_positive ? decaying : growing, {}, 0, is_real};
}

Asymptote apply_to_asymptotes(Expression::Operation operation, const Asymptote& f,
                              const Asymptote& g, const std::optional<Rational>& exact_g,
                              Precision precision) {
  using Operation = Expression::Operation;
  if (f.kind == AsymptoteKind::constant && g.kind == AsymptoteKind::constant)
    return make_constant_asymptote(apply_operation(operation, f.coefficient, g.coefficient, false));
  switch (operation) {
    case Operation::negate:
      return negate_asymptote(f);
    case Operation::add:
      return add_asymptotes(f, g);
    case Operation::subtract:
      return add_asymptotes(f, negate_asymptote(g));
    case Operation::multiply:
      return multiply_asymptotes(f, g);
    case Operation::divide: {
      const Asymptote inverse = raise_asymptote(g, -1, precision);
      return inverse.kind == AsymptoteKind::unknown ? inverse : multiply_asymptotes(f, inverse);
    }
    case Operation::sqrt:
      return raise_asymptote(f, Rational(1, 2), precision);
    case Operation::power: {
      if (exact_g) return raise_asymptote(f, *exact_g, precision);
      const Asymptote logarithm = apply_to_asymptotes(Operation::log, f, f, {}, precision);
      if (logarithm.kind == AsymptoteKind::unknown) return {};
      const Asymptote exponent = multiply_asymptotes(logarithm, g);
      if (exponent.kind == AsymptoteKind::unknown) return {};
      return apply_function(Operation::exp, exponent, precision);
    }
    default:
      return apply_function(operation, f, precision);
  }
}

}  // namespace

Complex evaluate_limit(const Expression& expression, std::span<const LeadingTerm> variables,
                       Precision precision) {
  const std::vector<Expression::Node>& nodes = expression.nodes();
  std::vector<Asymptote> results;
  for (const Expression::Node& node : nodes) {
    if (node.operation == Expression::Operation::variable) {
      const LeadingTerm& term = variables[node.variable];
      const Complex coefficient = term.coefficient.at(precision);
      results.push_back(term.order == 0 ? make_constant_asymptote(coefficient)
                                        : make_power_asymptote(coefficient, term.order, true));
    } else if (node.exact || node.left < 0) {
      results.push_back(make_constant_asymptote(evaluate_constant(node, precision)));
    } else {
      const int right = node.right < 0 ? node.left : node.right;
      results.push_back(apply_to_asymptotes(node.operation, results[node.left], results[right],
                                            nodes[right].exact, precision));
    }
    if (results.back().kind == AsymptoteKind::unknown) return make_indeterminate();
  }
  return get_limit(results.back(), precision);
}

}  // namespace kerrball
