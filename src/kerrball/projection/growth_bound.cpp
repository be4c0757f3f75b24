#include "kerrball/projection/growth_bound.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "kerrball/ball/apply.hpp"
#include "kerrball/ball/bounds.hpp"

namespace kerrball::projection {
namespace {

constexpr Precision growth_precision = 64;
constexpr long max_growth_order = 100000;

/// The functions whose quotient by the principal power x^order lies in `coefficient`.
struct PowerTerm {
  Complex coefficient = {0, growth_precision};
  Rational order = 0;
};

/// At each point the function is factor exp(exponent), for some values of the two terms.
struct AsymptoticForm {
  bool is_finite() const {
    return factor.coefficient.is_finite() && abs(factor.order) <= max_growth_order &&
           (!exponent || exponent->coefficient.is_finite());
  }

  PowerTerm factor;
  std::optional<PowerTerm> exponent = std::nullopt;  ///< of positive order
};

class SectorArithmetic {
 public:
  SectorArithmetic(const Real& radius, std::complex<double> direction)
      : radius_(radius.at(growth_precision)),
        angles_(apply_arb<Real, arb_union>(
            Real(0, growth_precision), arg(Complex::from_double(direction, growth_precision)))) {}

  AsymptoticForm apply(const FormulaNode& node, const AsymptoticForm& f, const AsymptoticForm& g,
                       const FormulaNode& right) const {
    using Kind = FormulaNode::Kind;
    if (!f.is_finite() || !g.is_finite()) return make_unknown();
    if (node.kind == Kind::add) return add(f, g);
    if (node.kind == Kind::multiply) return multiply(f, g);
    if (node.kind == Kind::reciprocal) return invert(f);
    const PowerTerm term = absorb_exponent(f);
    if (!term.coefficient.is_finite()) return make_unknown();
    return node.kind == Kind::power ? raise(term, right) : apply_function(node.function, term);
  }

  std::optional<GrowthBound> make_bound(const AsymptoticForm& f) const {
    if (!f.is_finite()) return std::nullopt;
    GrowthBound bound{upper_abs(f.factor.coefficient), to_real(f.factor.order).upper(), Real(0, 2)};
    if (!f.exponent) return bound;
    // Re exponent <= leading |x|^(order - 1) |x|, where the power is monotonic in |x|.
    const Real leading = bound_leading_real_part(*f.exponent);
    const bool is_decaying = !is_certainly_positive(leading);
    if (!is_decaying && f.exponent->order > 1) return std::nullopt;
    if (!is_decaying || f.exponent->order >= 1)
      bound.rate = (leading * raise_radius(f.exponent->order - 1)).upper();
    return bound.rate.is_finite() ? std::optional(bound) : std::nullopt;
  }

 private:
  static AsymptoticForm make_unknown() { return {{make_indeterminate()}}; }
  static Real to_real(const Rational& x) { return {x, growth_precision}; }
  static Complex make_square(const Real& radius) {
    return Complex(0, growth_precision).inflated(radius);
  }
  static PowerTerm scale(const PowerTerm& f, const Complex& factor) {
    return {f.coefficient * factor, f.order};
  }
  static PowerTerm negate(const PowerTerm& f) { return {-f.coefficient, f.order}; }

  Real raise_radius(const Rational& order) const {
    return apply_arb<Real, arb_pow>(radius_, to_real(order));
  }

  /// The coefficient of f as a term of `order` >= f.order.
  Complex raise_order(const PowerTerm& f, const Rational& order) const {
    if (order == f.order) return f.coefficient;
    return make_square(upper_abs(f.coefficient) * raise_radius(f.order - order));
  }

  PowerTerm add(const PowerTerm& f, const PowerTerm& g) const {
    if (acb_is_zero(f.coefficient.raw()) != 0) return g;
    if (acb_is_zero(g.coefficient.raw()) != 0) return f;
    const Rational order = std::max(f.order, g.order);
    return {raise_order(f, order) + raise_order(g, order), order};
  }

  /// An exact upper bound of Re f / |x|^order; it is +infinity rather than undefined.
  Real bound_leading_real_part(const PowerTerm& f) const {
    Real leading = (f.coefficient * exp(times_i(angles_ * to_real(f.order)))).real().upper();
    if (!leading.is_finite()) arb_pos_inf(leading.raw());
    return leading;
  }

  /// Bounds |exp(f)|, if Re f <= 0 and f.order >= 0.
  std::optional<Real> bound_decay(const PowerTerm& f) const {
    const Real leading = bound_leading_real_part(f);
    if (is_certainly_positive(leading) || f.order < 0) return std::nullopt;
    return upper_abs(exp(leading * raise_radius(f.order)));
  }

  PowerTerm absorb_exponent(const AsymptoticForm& f) const {
    if (!f.exponent) return f.factor;
    const std::optional<Real> decay = bound_decay(*f.exponent);
    return scale(f.factor, decay ? make_square(*decay) : make_indeterminate());
  }

  AsymptoticForm add(const AsymptoticForm& f, const AsymptoticForm& g) const {
    if (!f.exponent && !g.exponent) return {add(f.factor, g.factor)};
    const PowerTerm first = f.exponent.value_or(PowerTerm{});
    const PowerTerm second = g.exponent.value_or(PowerTerm{});
    const PowerTerm difference = add(second, negate(first));
    if (const auto decay = bound_decay(difference))
      return {add(f.factor, scale(g.factor, make_square(*decay))), f.exponent};
    if (const auto decay = bound_decay(negate(difference)))
      return {add(g.factor, scale(f.factor, make_square(*decay))), g.exponent};
    // At each point, factor out the exponential of larger modulus.
    const Complex unit = make_square(Real(1, 2));
    const Rational order = std::max(first.order, second.order);
    return {add(scale(f.factor, unit), scale(g.factor, unit)),
            PowerTerm{apply_arb<Complex, acb_union>(raise_order(first, order),
                                                    raise_order(second, order)),
                      order}};
  }

  AsymptoticForm multiply(const AsymptoticForm& f, const AsymptoticForm& g) const {
    const PowerTerm factor{f.factor.coefficient * g.factor.coefficient,
                           f.factor.order + g.factor.order};
    if (f.exponent && g.exponent) return {factor, add(*f.exponent, *g.exponent)};
    return {factor, f.exponent ? f.exponent : g.exponent};
  }

  static AsymptoticForm invert(const AsymptoticForm& f) {
    AsymptoticForm result{{1 / f.factor.coefficient, -f.factor.order}};
    if (f.exponent) result.exponent = negate(*f.exponent);
    return result;
  }

  /// log f - order log |x|. Finite only if f avoids the branch cut of the logarithm.
  Complex enclose_reduced_log(const PowerTerm& f) const {
    Complex value =
        apply_operation(Expression::Operation::log, f.coefficient, f.coefficient, true) +
        times_i(angles_ * to_real(f.order));
    if (is_certainly_less(abs(value.imag()), Real::pi(growth_precision))) return value;
    return make_indeterminate();
  }

  AsymptoticForm raise(const PowerTerm& f, const FormulaNode& exponent) const {
    const Complex logarithm = enclose_reduced_log(f);
    const Complex power = exponent.value.at(growth_precision);
    if (!logarithm.is_finite()) return make_unknown();
    if (exponent.exact && exponent.exact->root.sign() == 0)
      return {{pow(f.coefficient, power), f.order * exponent.exact->rational}};
    if (f.order == 0) return {{exp(logarithm * power)}};
    const Real order = (power.real() * to_real(f.order)).upper();
    if (!is_certainly_less(abs(order), Real(max_growth_order, growth_precision)))
      return make_unknown();
    return {{make_square(upper_abs(exp(logarithm * power))), floor(order.exact_midpoint()) + 1}};
  }

  AsymptoticForm apply_function(Expression::Operation function, const PowerTerm& f) const {
    using Operation = Expression::Operation;
    // log |x| <= 3 |x|^(1/8).
    if (function == Operation::log && f.order != 0) {
      return {add(PowerTerm{enclose_reduced_log(f)},
                  PowerTerm{make_square(3 * to_real(f.order)), {1, 8}})};
    }
    if (f.order <= 0) {
      const Complex value = raise_order(f, 0);
      return {{apply_operation(function, value, value, true)}};
    }
    const Complex one(1, growth_precision), unit = Complex::i(growth_precision), half = one / 2;
    if (function == Operation::exp) return {{one}, f};
    const auto add_exponentials = [&](const PowerTerm& z, const Complex& plus,
                                      const Complex& minus) {
      return add(AsymptoticForm{{plus}, z}, AsymptoticForm{{minus}, negate(z)});
    };
    if (function == Operation::cos) return add_exponentials(scale(f, unit), half, half);
    if (function == Operation::sin) return add_exponentials(scale(f, unit), -unit / 2, unit / 2);
    if (function == Operation::cosh) return add_exponentials(f, half, half);
    if (function == Operation::sinh) return add_exponentials(f, half, -half);
    for (const int sign : {1, -1}) {  // tanh
      if (const auto decay = bound_decay(scale(f, one * (-2 * sign))))
        return {{sign * (2 / (1 + make_square(*decay)) - 1)}};
    }
    return make_unknown();
  }

  Real radius_;
  Real angles_;
};

}  // namespace

std::vector<std::optional<GrowthBound>> bound_growth(const FormulaSet& formulas, const Real& radius,
                                                     std::complex<double> direction,
                                                     const Complex& cosine) {
  std::vector<std::optional<GrowthBound>> bounds(formulas.roots.size());
  if (!is_certainly_at_most(Real(1, 2), radius)) return bounds;
  const SectorArithmetic sector(radius, direction);
  std::vector<AsymptoticForm> forms;
  forms.reserve(formulas.nodes.size());
  for (const FormulaNode& node : formulas.nodes) {
    const int right = node.right < 0 ? node.left : node.right;
    if (node.left >= 0) {
      forms.push_back(sector.apply(node, forms[node.left], forms[right], formulas.nodes[right]));
    } else if (node.has_offset) {
      forms.push_back({{{1, growth_precision}, 1}});
    } else {
      forms.push_back({{(node.has_cosine ? cosine : node.value).at(growth_precision)}});
    }
  }
  for (std::size_t k = 0; k < bounds.size(); ++k)
    bounds[k] = sector.make_bound(forms[formulas.roots[k]]);
  return bounds;
}

}  // namespace kerrball::projection
