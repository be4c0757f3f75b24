// Functions of the offset x = r - r_+ and of cos(theta), as a graph with shared subexpressions.
#pragma once

#include <map>
#include <optional>
#include <tuple>
#include <vector>

#include "kerrball/analytic/expression.hpp"
#include "kerrball/kerr/gauge.hpp"
#include "kerrball/kerr/spin.hpp"

namespace kerrball::projection {

/// The exact number rational + root sqrt(1 - a^2). It is 0 only if both members are 0.
struct HorizonNumber {
  bool is_zero() const { return rational.sign() == 0 && root.sign() == 0; }
  // NOLINTNEXTLINE(modernize-use-nullptr): a false positive of clang-tidy 14
  auto operator<=>(const HorizonNumber&) const = default;

  Rational rational = 0;
  Rational root = 0;
};

/// The field of these numbers for one spin.
class HorizonField {
 public:
  explicit HorizonField(const Spin& a);

  /// sqrt(1 - a^2), with `root` = 0 if it is rational.
  const HorizonNumber& half_gap() const { return half_gap_; }
  static HorizonNumber add(const HorizonNumber& x, const HorizonNumber& y);
  HorizonNumber multiply(const HorizonNumber& x, const HorizonNumber& y) const;
  /// Returns nullopt if x is 0.
  std::optional<HorizonNumber> invert(const HorizonNumber& x) const;
  Real enclose(const HorizonNumber& x, Precision precision) const;

 private:
  Rational square_;
  HorizonNumber half_gap_;
};

struct FormulaNode {
  /// `power` is the principal power with a constant exponent.
  enum class Kind { constant, offset, cosine, add, multiply, reciprocal, power, function };

  Kind kind = Kind::constant;
  int left = -1;
  int right = -1;
  Expression::Operation function = Expression::Operation::number;
  bool has_offset = false;
  bool has_cosine = false;
  Complex value = {};                                 ///< of a constant
  std::optional<HorizonNumber> exact = std::nullopt;  ///< of some constants
};

/// Several formulas. Operands precede their operation.
struct FormulaSet {
  HorizonField field;
  std::vector<FormulaNode> nodes;
  std::vector<int> roots;
  bool has_cosine = false;
};

class FormulaGraph;

/// A node of a graph, which must outlive it.
struct Formula {
  FormulaGraph* graph;
  int index;
};

Formula operator+(Formula f, Formula g);
Formula operator-(Formula f, Formula g);
Formula operator*(Formula f, Formula g);
Formula operator/(Formula f, Formula g);
Formula operator+(int n, Formula f);
Formula operator*(int n, Formula f);

/// Constant subexpressions are folded, and a product with an exact 0 is 0.
class FormulaGraph {
 public:
  FormulaGraph(const Spin& a, Gauge gauge, Precision precision);
  FormulaGraph(const FormulaGraph&) = delete;
  FormulaGraph& operator=(const FormulaGraph&) = delete;

  Formula make_constant(const Rational& value);
  Formula make_constant(const Complex& value);
  /// `expression` must come from parse_kerr_expression().
  Formula translate(const Expression& expression);
  /// The derivative with respect to r.
  Formula differentiate(Formula f);
  Formula add(Formula f, Formula g);
  Formula multiply(Formula f, Formula g);
  /// Inverts each factor of a product, which keeps wide enclosures away from 0.
  Formula invert(Formula f);

  Formula offset() { return {this, offset_}; }
  Formula cosine() { return {this, cosine_}; }
  Formula spin() { return {this, spin_}; }
  Formula outer_horizon() { return {this, outer_horizon_}; }
  Formula gap() { return {this, gap_}; }
  /// L in sigma = L / (x + L).
  Formula length() { return {this, length_}; }
  Formula radius() { return offset() + outer_horizon(); }
  Formula delta() { return offset() * (offset() + gap()); }

  /// Terms whose sum is f. Only the sums that contain a transcendental function are expanded.
  std::vector<Formula> expand_terms(Formula f);

  bool is_zero(Formula f) const;
  FormulaSet extract(const std::vector<Formula>& roots) const;

 private:
  using Kind = FormulaNode::Kind;
  using Operation = Expression::Operation;

  Formula insert_constant(Complex value, std::optional<HorizonNumber> exact);
  Formula insert(Kind kind, int left, int right = -1, Operation function = Operation::number);
  Formula apply(Operation function, Formula f);
  Formula raise(Formula base, Formula exponent);
  Formula translate_variable(int variable);
  Formula differentiate_function(Formula f);
  std::vector<bool> mark_dependencies(const std::vector<Formula>& roots) const;
  bool is_constant(Formula f) const { return nodes_[f.index].kind == Kind::constant; }

  HorizonField field_;
  Precision precision_;
  std::vector<FormulaNode> nodes_;
  std::map<std::tuple<Kind, int, int, Operation>, int> operation_indices_;
  std::map<HorizonNumber, int> constant_indices_;
  std::map<int, int> reciprocal_indices_;
  int offset_ = 0, cosine_ = 1, spin_ = -1, outer_horizon_ = -1, gap_ = -1, length_ = -1;
};

}  // namespace kerrball::projection
