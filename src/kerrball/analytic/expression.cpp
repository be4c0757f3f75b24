#include "kerrball/analytic/expression.hpp"

#include <algorithm>
#include <stdexcept>

#include <fmt/format.h>

#include "kerrball/ball/apply.hpp"
#include "kerrball/ball/bounds.hpp"

namespace kerrball {
namespace {

Complex raise_to_power(const Complex& x, const Complex& y, bool is_holomorphic) {
  Complex result(0, std::max(x.precision(), y.precision()));
  const bool is_integer = acb_is_int(y.raw()) != 0;
  if (!is_holomorphic && !is_integer && x.contains_zero() && acb_is_real(y.raw()) != 0 &&
      is_certainly_positive(y.real())) {
    // |x^y| = |x|^y increases with |x|. Arb takes a logarithm, which is not finite here.
    if (acb_is_zero(x.raw()) != 0) return result;
    return result.inflated(exp(y.real() * log(upper_abs(x))));
  }
  acb_pow_analytic(result.raw(), x.raw(), y.raw(), is_holomorphic ? 1 : 0, result.precision());
  return result;
}

template <auto function>
Complex apply_with_branch_cut(const Complex& x, bool is_holomorphic) {
  Complex result(0, x.precision());
  function(result.raw(), x.raw(), is_holomorphic ? 1 : 0, x.precision());
  return result;
}

}  // namespace

Complex evaluate_constant(const Expression::Node& node, Precision precision) {
  if (node.exact) return Real(*node.exact, precision);
  return node.operation == Expression::Operation::pi ? Complex(Real::pi(precision))
                                                     : Complex::i(precision);
}

// A finite enclosure excludes poles, so only the branch cuts need a test.
Complex apply_operation(Expression::Operation operation, const Complex& x, const Complex& y,
                        bool is_holomorphic) {
  using enum Expression::Operation;
  if (!x.is_finite() || (operation >= add && !y.is_finite())) return make_indeterminate();
  switch (operation) {
    case negate:
      return -x;
    case exp:
      return kerrball::exp(x);
    case log:
      return apply_with_branch_cut<acb_log_analytic>(x, is_holomorphic);
    case sqrt:
      return apply_with_branch_cut<acb_sqrt_analytic>(x, is_holomorphic);
    case sin:
      return apply_arb<Complex, acb_sin>(x);
    case cos:
      return apply_arb<Complex, acb_cos>(x);
    case sinh:
      return apply_arb<Complex, acb_sinh>(x);
    case cosh:
      return apply_arb<Complex, acb_cosh>(x);
    case tanh:
      return apply_arb<Complex, acb_tanh>(x);
    case add:
      return x + y;
    case subtract:
      return x - y;
    case multiply:
      return x * y;
    case divide:
      return x / y;
    case power:
      return raise_to_power(x, y, is_holomorphic);
    default:
      throw std::invalid_argument(
          fmt::format("apply_operation: expected an operation with operands, got operation = {}",
                      static_cast<int>(operation)));
  }
}

Complex Expression::evaluate_holomorphic(std::span<const Complex> values, Precision precision,
                                         VariableMask varying_mask) const {
  std::vector<Complex> results;
  results.reserve(nodes_.size());
  for (const Node& node : nodes_) {
    if (node.operation == Operation::variable) {
      if (node.variable >= std::ssize(values)) {
        throw std::invalid_argument(fmt::format("values has {} entries: expected at least {}",
                                                values.size(), node.variable + 1));
      }
      results.push_back(values[node.variable].at(precision));
    } else if (node.exact || node.left < 0) {
      results.push_back(evaluate_constant(node, precision));
    } else {
      // The branch cuts are those of the first operand: c^z is entire for a constant c != 0.
      const bool is_varying = (nodes_[node.left].variable_mask & varying_mask) != 0;
      const Complex& x = results[node.left];
      const Complex& y = results[node.right < 0 ? node.left : node.right];
      const bool has_varying_exponent = node.operation == Operation::power &&
                                        (nodes_[node.right].variable_mask & varying_mask) != 0;
      if (has_varying_exponent) {
        // Even if the exponent's ball is an exact integer, its neighbourhood is not.
        results.push_back(apply_operation(
            Operation::exp, y * apply_operation(Operation::log, x, x, is_varying), x, false));
      } else {
        results.push_back(apply_operation(node.operation, x, y, is_varying));
      }
    }
    if (!results.back().is_finite()) return make_indeterminate();
  }
  return results.back();
}

}  // namespace kerrball
