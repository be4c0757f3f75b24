// Arithmetic expressions with exact numbers, evaluated in complex balls. See
// docs/proofs/expressions.md.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "kerrball/ball/complex.hpp"

namespace kerrball {

/// Bit k stands for variable k.
using VariableMask = std::uint32_t;

class Expression {
 public:
  static constexpr std::size_t max_length = 10000;
  /// The limit on the nesting of brackets, functions, signs and powers.
  static constexpr int max_depth = 100;

  enum class Operation {
    // No operand.
    number,
    imaginary_unit,
    pi,
    variable,
    // One operand.
    negate,
    exp,
    log,
    sqrt,
    sin,
    cos,
    sinh,
    cosh,
    tanh,
    // Two operands.
    add,
    subtract,
    multiply,
    divide,
    power,
  };

  struct Node {
    Operation operation = Operation::number;
    int left = -1;                   ///< the index of the first operand, or -1
    int right = -1;                  ///< the index of the second operand, or -1
    int variable = -1;               ///< the index of the variable, for Operation::variable
    VariableMask variable_mask = 0;  ///< the variables that occur in the subtree
    /// The value of a number, or of rational arithmetic on numbers of moderate size.
    std::optional<Rational> exact = std::nullopt;
  };

  /// Parses numbers, i, pi, + - * / ^, brackets, the functions above and at most 32 variables.
  /// ^ associates to the right, and binds tighter than a leading minus. Throws BadInput with the
  /// position of a syntax error or an unknown name, and if a limit is exceeded.
  static Expression parse(std::string_view text, std::span<const std::string_view> variable_names);

  const std::string& text() const { return text_; }
  /// The syntax tree in postfix order: operands precede their operation, and the root is last.
  const std::vector<Node>& nodes() const { return nodes_; }
  bool depends_on(int variable) const { return (nodes_.back().variable_mask >> variable & 1) != 0; }

  /// Encloses the value, with principal branches, for all variables in the balls `values`. Not
  /// finite if any subexpression is not finite. Variables that do not occur are ignored.
  Complex evaluate(std::span<const Complex> values, Precision precision) const {
    return evaluate_holomorphic(values, precision, 0);
  }
  /// As evaluate(). A finite result also proves that the expression is holomorphic in the variables
  /// of `varying_mask`, on a neighbourhood of their balls.
  Complex evaluate_holomorphic(std::span<const Complex> values, Precision precision,
                               VariableMask varying_mask = ~VariableMask{0}) const;

 private:
  Expression() = default;

  std::string text_;
  std::vector<Node> nodes_;
};

/// The value of a node that is exact, i or pi.
Complex evaluate_constant(const Expression::Node& node, Precision precision);

/// Applies an operation with one or two operands; y is ignored if it has one. Not finite if an
/// operand is not finite, or if `is_holomorphic` is set and x may intersect a branch cut.
Complex apply_operation(Expression::Operation operation, const Complex& x, const Complex& y,
                        bool is_holomorphic);

}  // namespace kerrball
