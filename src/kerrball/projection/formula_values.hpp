// Evaluates formulas on discs and at quadrature nodes.
#pragma once

#include <functional>
#include <vector>

#include "kerrball/ball/fast_ball.hpp"
#include "kerrball/projection/formula.hpp"
#include "kerrball/projection/quadrature_rule.hpp"

namespace kerrball::projection {

/// Applies a node that has operands. A finite result proves that it is holomorphic on them.
template <class Ball>
Ball apply_node(const FormulaNode& node, const Ball& x, const Ball& y) {
  using enum FormulaNode::Kind;
  if (node.kind == add) return x + y;
  if (node.kind == multiply) return x * y;
  if (node.kind == reciprocal) return Ball(1, 2) / x;
  const auto operation = node.kind == power ? Expression::Operation::power : node.function;
  return Ball(apply_operation(operation, x.ball(), y.ball(), true));
}

/// Low-precision enclosures of a set of formulas, which must outlive this object.
class DiscEvaluator {
 public:
  explicit DiscEvaluator(const FormulaSet& formulas);

  /// A bound of the modulus of each formula. A finite bound proves that the formula is holomorphic
  /// on the product of the two discs.
  std::vector<Magnitude> bound_moduli(const SingleLimbBall& offset, const SingleLimbBall& cosine);

 private:
  const FormulaSet& formulas_;
  std::vector<SingleLimbBall> values_;
};

/// Whether `predicate` is true on each ball of some cover of -1 <= cos(theta) <= 1.
bool is_true_for_all_cosines(const FormulaSet& formulas,
                             const std::function<bool(const Complex&)>& predicate);

/// The sum of each formula over the tensor product of the rules, without their error terms.
std::vector<Complex> sum_formulas(const FormulaSet& formulas,
                                  const std::vector<QuadratureRule>& radial,
                                  const std::vector<QuadratureRule>& angular, Precision precision);

}  // namespace kerrball::projection
