// A user's function of sigma and x: a perturbation or initial data.
#pragma once

#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "kerrball/analytic/expression.hpp"
#include "kerrball/ball/complex_rational.hpp"
#include "kerrball/collocation/problem.hpp"

namespace kerrball {

class GridFunction {
 public:
  /// The modulus of a value at a node must be below 2^max_exponent.
  static constexpr long max_exponent = 1024;

  /// The zero function.
  GridFunction() : GridFunction(parse("0")) {}
  /// An expression in sigma, x, r, r_plus, r_minus, a and Delta. Throws BadInput if it is invalid.
  static GridFunction parse(std::string_view text);
  /// The polynomial with the exact value values[i n2 + j] at node (i, j) of `grid`. Throws BadInput
  /// unless there is one value per node.
  GridFunction(Grid grid, std::vector<ComplexRational> values);

  /// The expression's text, or "values on the grid 20x5".
  std::string to_string() const;

  /// Encloses the values at the nodes, each with a radius of at most 2^-precision times the maximum
  /// of 1 and its modulus. Where an expression is not finite at sigma = 0, its limit is used.
  /// Throws BadInput with `name` and the node if a value is not finite or is too large.
  std::vector<Complex> evaluate(const CollocationProblem& problem, Precision precision,
                                std::string_view name) const;

 private:
  struct Samples {
    Grid grid;
    std::vector<ComplexRational> values;
  };

  explicit GridFunction(Expression expression) : source_(std::move(expression)) {}
  std::vector<Complex> evaluate_once(const CollocationProblem& problem, Precision precision) const;

  std::variant<Expression, Samples> source_;
};

}  // namespace kerrball
