#include "kerrball/projection/pole_bound.hpp"

#include <algorithm>
#include <cstdlib>
#include <optional>

#include "kerrball/projection/formula_values.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball::projection {
namespace {

constexpr long max_pole_order = 1000;
constexpr std::size_t max_exact_degree = 24;

/// Coefficients in increasing degree.
using ExactPolynomial = std::vector<HorizonNumber>;
struct ExactQuotient {
  ExactPolynomial numerator, denominator;
};

/// Adds f g to `sum`.
ExactPolynomial add_product(const HorizonField& field, ExactPolynomial sum,
                            const ExactPolynomial& f, const ExactPolynomial& g) {
  sum.resize(std::max(sum.size(), f.size() + g.size() - 1));
  for (std::size_t i = 0; i < f.size(); ++i) {
    for (std::size_t j = 0; j < g.size(); ++j)
      sum[i + j] = HorizonField::add(sum[i + j], field.multiply(f[i], g[j]));
  }
  return sum;
}

/// Returns nullopt unless the node is a rational function of x with exact coefficients.
std::optional<ExactQuotient> expand_exactly(
    const HorizonField& field, const FormulaNode& node,
    const std::vector<std::optional<ExactQuotient>>& operands) {
  using enum FormulaNode::Kind;
  const HorizonNumber one{1, 0};
  if (node.exact) return ExactQuotient{{*node.exact}, {one}};
  if (node.kind == offset) return ExactQuotient{{HorizonNumber{}, one}, {one}};
  if (node.kind != add && node.kind != multiply && node.kind != reciprocal) return std::nullopt;
  const auto &f = operands[node.left], &g = operands[node.right < 0 ? node.left : node.right];
  if (!f || !g) return std::nullopt;
  if (node.kind == reciprocal) return ExactQuotient{f->denominator, f->numerator};
  ExactQuotient result{{}, add_product(field, {}, f->denominator, g->denominator)};
  result.numerator = node.kind == multiply
                         ? add_product(field, {}, f->numerator, g->numerator)
                         : add_product(field, add_product(field, {}, f->numerator, g->denominator),
                                       g->numerator, f->denominator);
  if (std::max(result.numerator.size(), result.denominator.size()) > max_exact_degree + 1)
    return std::nullopt;
  return result;
}

PoleBound bound_polynomial(const HorizonField& field, const ExactPolynomial& polynomial,
                           const SingleLimbBall& disc) {
  PoleBound bound{std::ranges::find_if_not(polynomial, &HorizonNumber::is_zero) -
                  polynomial.begin()};
  for (long k = std::ssize(polynomial) - 1; k >= bound.order; --k)
    bound.range = bound.range * disc + SingleLimbBall(Complex(field.enclose(polynomial[k], 256)));
  return bound;
}

/// The range of f / x^order, for order <= bound.order.
SingleLimbBall lower_order(const PoleBound& bound, long order, const SingleLimbBall& disc) {
  if (order == bound.order) return bound.range;
  return bound.range * inflated(SingleLimbBall(), pow(bound_abs(disc), bound.order - order));
}

PoleBound combine_pole_bounds(const FormulaNode& node, const PoleBound& f, const PoleBound& g,
                              const SingleLimbBall& disc) {
  using enum FormulaNode::Kind;
  if (node.kind == add) {
    const long order = std::min(f.order, g.order);
    return {order, lower_order(f, order, disc) + lower_order(g, order, disc)};
  }
  if (node.kind == reciprocal) return {-f.order, f.range.reciprocal()};
  if (node.kind == multiply && std::labs(f.order + g.order) <= max_pole_order)
    return {f.order + g.order, f.range * g.range};
  if (node.kind == multiply || f.order < 0) return {0, SingleLimbBall::make_indeterminate()};
  return {0, apply_node(node, lower_order(f, 0, disc), g.range)};
}

std::vector<PoleBound> propagate_pole_bounds(const FormulaSet& formulas, const SingleLimbBall& disc,
                                             const SingleLimbBall& cosine, bool is_exact) {
  using Kind = FormulaNode::Kind;
  std::vector<PoleBound> bounds;
  std::vector<std::optional<ExactQuotient>> quotients;
  for (const FormulaNode& node : formulas.nodes) {
    PoleBound bound{0, node.kind == Kind::cosine ? cosine : SingleLimbBall(node.value)};
    if (node.kind == Kind::offset) bound = {1, SingleLimbBall(1, 0)};
    if (node.left >= 0) {
      bound = combine_pole_bounds(node, bounds[node.left],
                                  bounds[node.right < 0 ? node.left : node.right], disc);
    }
    if (is_exact) {
      // Balls cannot show that a sum such as 1 - sigma vanishes exactly at the horizon.
      check_interrupt();
      const auto& quotient =
          quotients.emplace_back(expand_exactly(formulas.field, node, quotients));
      if (quotient && node.kind == Kind::add && bound.range.is_finite()) {
        const PoleBound top = bound_polynomial(formulas.field, quotient->numerator, disc);
        const PoleBound bottom = bound_polynomial(formulas.field, quotient->denominator, disc);
        const PoleBound exact{top.order - bottom.order, top.range / bottom.range};
        if (exact.order > bound.order && exact.range.is_finite()) bound = exact;
      }
    }
    bounds.push_back(bound);
  }
  std::vector<PoleBound> results;
  results.reserve(formulas.roots.size());
  for (const int root : formulas.roots) results.push_back(bounds[root]);
  return results;
}

}  // namespace

std::vector<PoleBound> bound_poles(const FormulaSet& formulas, double radius,
                                   const SingleLimbBall& cosine) {
  const SingleLimbBall disc = inflated(SingleLimbBall(), Magnitude::from_double(radius));
  std::vector<PoleBound> bounds = propagate_pole_bounds(formulas, disc, cosine, false);
  if (std::ranges::all_of(bounds, [](const PoleBound& bound) { return bound.range.is_finite(); }))
    return bounds;
  return propagate_pole_bounds(formulas, disc, cosine, true);
}

}  // namespace kerrball::projection
