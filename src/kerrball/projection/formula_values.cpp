#include "kerrball/projection/formula_values.hpp"

#include <algorithm>

#include "kerrball/projection/power_series.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball::projection {
namespace {

bool is_true_on_interval(const std::function<bool(const Complex&)>& predicate, const Real& centre,
                         long depth) {
  constexpr long max_depth = 10;
  const Real half_width = power_of_two(-depth);
  if (predicate(centre.inflated(half_width))) return true;
  return depth < max_depth && predicate(centre) &&
         is_true_on_interval(predicate, centre - half_width / 2, depth + 1) &&
         is_true_on_interval(predicate, centre + half_width / 2, depth + 1);
}

/// Stores one value per node, or one per angular point if the node depends on cos(theta).
template <class Ball>
class TensorSum {
 public:
  TensorSum(const FormulaSet& formulas, const std::vector<QuadratureRule>& angular)
      : nodes_(formulas.nodes), values_(nodes_.size()) {
    std::vector<Ball> cosines;
    for (const QuadratureRule& rule : angular) {
      for (const Complex& point : rule.points) cosines.emplace_back(point);
      for (const Complex& weight : rule.weights) total_ = total_ + weights_.emplace_back(weight);
    }
    for (std::size_t index = 0; index < nodes_.size(); ++index) {
      const FormulaNode& node = nodes_[index];
      values_[index].resize(node.has_cosine ? cosines.size() : 1);
      if (node.kind == FormulaNode::Kind::constant) values_[index][0] = Ball(node.value);
      if (node.kind == FormulaNode::Kind::cosine) values_[index] = cosines;
      if (node.left >= 0 && !node.has_offset) evaluate_node(index);
    }
  }

  void set_offset(const Ball& offset) {
    for (std::size_t index = 0; index < nodes_.size(); ++index) {
      if (nodes_[index].kind == FormulaNode::Kind::offset) values_[index][0] = offset;
      if (nodes_[index].left >= 0 && nodes_[index].has_offset) evaluate_node(index);
    }
  }

  Ball sum_over_cosines(int index) const {
    if (!nodes_[index].has_cosine) return values_[index][0] * total_;
    Ball sum;
    for (std::size_t j = 0; j < weights_.size(); ++j) sum = sum + weights_[j] * values_[index][j];
    return sum;
  }

 private:
  void evaluate_node(std::size_t index) {
    const FormulaNode& node = nodes_[index];
    const int right = node.right < 0 ? node.left : node.right;
    for (std::size_t j = 0; j < values_[index].size(); ++j) {
      values_[index][j] = apply_node(node, values_[node.left][nodes_[node.left].has_cosine ? j : 0],
                                     values_[right][nodes_[right].has_cosine ? j : 0]);
    }
  }

  const std::vector<FormulaNode>& nodes_;
  std::vector<std::vector<Ball>> values_;
  std::vector<Ball> weights_;
  Ball total_;
};

}  // namespace

DiscEvaluator::DiscEvaluator(const FormulaSet& formulas) : formulas_(formulas) {
  values_.reserve(formulas.nodes.size());
  for (const FormulaNode& node : formulas.nodes) values_.emplace_back(node.value);
}

std::vector<Magnitude> DiscEvaluator::bound_moduli(const SingleLimbBall& offset,
                                                   const SingleLimbBall& cosine) {
  for (std::size_t index = 0; index < values_.size(); ++index) {
    const FormulaNode& node = formulas_.nodes[index];
    if (node.kind == FormulaNode::Kind::offset) values_[index] = offset;
    if (node.kind == FormulaNode::Kind::cosine) values_[index] = cosine;
    if (node.left < 0) continue;
    values_[index] =
        apply_node(node, values_[node.left], values_[node.right < 0 ? node.left : node.right]);
  }
  std::vector<Magnitude> bounds;
  bounds.reserve(formulas_.roots.size());
  for (const int root : formulas_.roots)
    bounds.push_back(values_[root].is_finite() ? bound_abs(values_[root]) : Magnitude::infinity());
  return bounds;
}

bool is_true_for_all_cosines(const FormulaSet& formulas,
                             const std::function<bool(const Complex&)>& predicate) {
  const Real zero(0, error_precision);
  return formulas.has_cosine ? is_true_on_interval(predicate, zero, 0) : predicate(zero);
}

std::vector<Complex> sum_formulas(const FormulaSet& formulas,
                                  const std::vector<QuadratureRule>& radial,
                                  const std::vector<QuadratureRule>& angular, Precision precision) {
  return dispatch_disc(precision, [&]<class Ball>(std::type_identity<Ball>) {
    TensorSum<Ball> tensor(formulas, angular);
    std::vector<Ball> sums(formulas.roots.size());
    Ball total;
    for (const QuadratureRule& rule : radial) {
      for (std::size_t i = 0; i < rule.points.size(); ++i) {
        check_interrupt();
        const Ball weight(rule.weights[i]);
        total = total + weight;
        tensor.set_offset(Ball(rule.points[i]));
        for (std::size_t k = 0; k < sums.size(); ++k) {
          if (formulas.nodes[formulas.roots[k]].has_offset)
            sums[k] = sums[k] + weight * tensor.sum_over_cosines(formulas.roots[k]);
        }
      }
    }
    std::vector<Complex> results;
    results.reserve(sums.size());
    for (std::size_t k = 0; k < sums.size(); ++k) {
      const int root = formulas.roots[k];
      results.push_back(
          (formulas.nodes[root].has_offset ? sums[k] : total * tensor.sum_over_cosines(root))
              .ball());
    }
    return results;
  });
}

}  // namespace kerrball::projection
