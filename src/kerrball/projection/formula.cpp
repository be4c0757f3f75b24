#include "kerrball/projection/formula.hpp"

#include <algorithm>
#include <utility>

#include "kerrball/kerr/horizons.hpp"
#include "kerrball/kerr/variables.hpp"

namespace kerrball::projection {
namespace {

/// Constants with longer numerators or denominators are kept as balls only.
constexpr flint_bitcnt_t max_exact_bits = 4096;
/// Larger integer exponents are treated as general powers.
constexpr long max_integer_exponent = 1L << 30;

}  // namespace

HorizonField::HorizonField(const Spin& a) : square_(1 - a.exact() * a.exact()), half_gap_{0, 1} {
  const fmpz* numerator = fmpq_numref(square_.raw());
  const fmpz* denominator = fmpq_denref(square_.raw());
  if (fmpz_is_square(numerator) == 0 || fmpz_is_square(denominator) == 0) return;
  half_gap_.root = 0;
  fmpz_sqrt(fmpq_numref(half_gap_.rational.raw()), numerator);
  fmpz_sqrt(fmpq_denref(half_gap_.rational.raw()), denominator);
}

HorizonNumber HorizonField::add(const HorizonNumber& x, const HorizonNumber& y) {
  return {x.rational + y.rational, x.root + y.root};
}

HorizonNumber HorizonField::multiply(const HorizonNumber& x, const HorizonNumber& y) const {
  return {x.rational * y.rational + x.root * y.root * square_,
          x.rational * y.root + x.root * y.rational};
}

std::optional<HorizonNumber> HorizonField::invert(const HorizonNumber& x) const {
  if (x.is_zero()) return std::nullopt;
  const Rational norm = x.rational * x.rational - x.root * x.root * square_;
  return HorizonNumber{x.rational / norm, -x.root / norm};
}

Real HorizonField::enclose(const HorizonNumber& x, Precision precision) const {
  return Real(x.rational, precision) + Real(x.root, precision) * sqrt(Real(square_, precision));
}

Formula operator+(Formula f, Formula g) { return f.graph->add(f, g); }
Formula operator-(Formula f, Formula g) { return f + -1 * g; }
Formula operator*(Formula f, Formula g) { return f.graph->multiply(f, g); }
Formula operator/(Formula f, Formula g) { return f * g.graph->invert(g); }
Formula operator+(int n, Formula f) { return f.graph->make_constant(n) + f; }
Formula operator*(int n, Formula f) { return f.graph->make_constant(n) * f; }

FormulaGraph::FormulaGraph(const Spin& a, Gauge gauge, Precision precision)
    : field_(a),
      precision_(precision),
      nodes_{{.kind = Kind::offset, .has_offset = true},
             {.kind = Kind::cosine, .has_cosine = true}} {
  const Formula half_gap = insert_constant(horizon_half_gap(a, precision), field_.half_gap());
  spin_ = make_constant(a.exact()).index;
  outer_horizon_ = (1 + half_gap).index;
  gap_ = (2 * half_gap).index;
  length_ = gauge == Gauge::radial ? outer_horizon_ : gap_;
}

Formula FormulaGraph::make_constant(const Rational& value) {
  return insert_constant(Real(value, precision_), HorizonNumber{value, 0});
}

Formula FormulaGraph::make_constant(const Complex& value) {
  return insert_constant(value.at(precision_), std::nullopt);
}

Formula FormulaGraph::insert_constant(Complex value, std::optional<HorizonNumber> exact) {
  if (exact && exact->root.sign() == 0) value = Real(exact->rational, precision_);
  if (exact && std::max(fmpq_height_bits(exact->rational.raw()),
                        fmpq_height_bits(exact->root.raw())) > max_exact_bits)
    exact.reset();
  if (acb_is_zero(value.raw()) != 0) exact = HorizonNumber{};
  const auto index = static_cast<int>(nodes_.size());
  if (exact) {
    const auto [entry, is_new] = constant_indices_.emplace(*exact, index);
    if (!is_new) return {this, entry->second};
  }
  nodes_.push_back({.value = std::move(value), .exact = std::move(exact)});
  return {this, index};
}

Formula FormulaGraph::insert(Kind kind, int left, int right, Operation function) {
  const auto [entry, is_new] = operation_indices_.emplace(std::tuple(kind, left, right, function),
                                                          static_cast<int>(nodes_.size()));
  if (is_new) {
    const int other = right < 0 ? left : right;
    nodes_.push_back({.kind = kind,
                      .left = left,
                      .right = right,
                      .function = function,
                      .has_offset = nodes_[left].has_offset || nodes_[other].has_offset,
                      .has_cosine = nodes_[left].has_cosine || nodes_[other].has_cosine});
  }
  return {this, entry->second};
}

bool FormulaGraph::is_zero(Formula f) const { return nodes_[f.index].exact == HorizonNumber{}; }

Formula FormulaGraph::add(Formula f, Formula g) {
  if (is_zero(f)) return g;
  if (is_zero(g)) return f;
  if (!is_constant(f) || !is_constant(g))
    return insert(Kind::add, std::min(f.index, g.index), std::max(f.index, g.index));
  const FormulaNode &x = nodes_[f.index], &y = nodes_[g.index];
  return insert_constant(x.value + y.value, x.exact && y.exact
                                                ? HorizonField::add(*x.exact, *y.exact)
                                                : std::optional<HorizonNumber>());
}

Formula FormulaGraph::multiply(Formula f, Formula g) {
  const FormulaNode &x = nodes_[f.index], &y = nodes_[g.index];
  if (!x.value.is_finite() || y.exact == HorizonNumber{1, 0}) return f;
  if (!y.value.is_finite() || x.exact == HorizonNumber{1, 0}) return g;
  if (is_zero(f)) return f;
  if (is_zero(g)) return g;
  if (!is_constant(f) || !is_constant(g))
    return insert(Kind::multiply, std::min(f.index, g.index), std::max(f.index, g.index));
  return insert_constant(x.value * y.value, x.exact && y.exact ? field_.multiply(*x.exact, *y.exact)
                                                               : std::optional<HorizonNumber>());
}

Formula FormulaGraph::invert(Formula f) {
  if (const auto known = reciprocal_indices_.find(f.index); known != reciprocal_indices_.end())
    return {this, known->second};
  const FormulaNode node = nodes_[f.index];
  const Formula left{this, node.left}, right{this, node.right};
  Formula result = left;
  if (node.kind == Kind::constant) {
    result = insert_constant(apply_operation(Operation::divide, {1, 2}, node.value, false),
                             node.exact ? field_.invert(*node.exact) : std::nullopt);
  } else if (node.kind == Kind::multiply) {
    const Formula first = invert(left);
    result = first * invert(right);
  } else if (node.kind == Kind::power) {
    result = insert(Kind::power, node.left, (-1 * right).index);
  } else if (node.function == Operation::exp) {
    result = apply(Operation::exp, -1 * left);
  } else if (node.kind != Kind::reciprocal) {
    result = insert(Kind::reciprocal, f.index);
  }
  reciprocal_indices_.emplace(f.index, result.index);
  return result;
}

Formula FormulaGraph::apply(Operation function, Formula f) {
  if (function == Operation::sqrt) return raise(f, make_constant(Rational(1, 2)));
  if (!is_constant(f)) return insert(Kind::function, f.index, -1, function);
  const Complex& value = nodes_[f.index].value;
  return make_constant(apply_operation(function, value, value, false));
}

Formula FormulaGraph::raise(Formula base, Formula exponent) {
  if (!is_constant(exponent)) return apply(Operation::exp, exponent * apply(Operation::log, base));
  const std::optional<HorizonNumber> exact = nodes_[exponent.index].exact;
  if (exact && exact->root.sign() == 0 && exact->rational.is_integer() &&
      abs(exact->rational) <= max_integer_exponent && nodes_[base.index].value.is_finite()) {
    Formula result = make_constant(1);
    if (exact->rational.sign() < 0) base = invert(base);
    for (long n = fmpz_get_si(fmpq_numref(abs(exact->rational).raw())); n > 0; n /= 2) {
      if (n % 2 == 1) result = result * base;
      if (n > 1) base = base * base;
    }
    return result;
  }
  if (!is_constant(base)) return insert(Kind::power, base.index, exponent.index);
  if (exact == HorizonNumber{Rational(1, 2), 0} &&
      nodes_[base.index].exact == field_.multiply(field_.half_gap(), field_.half_gap()))
    return -1 + outer_horizon();
  return make_constant(apply_operation(Operation::power, nodes_[base.index].value,
                                       nodes_[exponent.index].value, false));
}

Formula FormulaGraph::translate_variable(int variable) {
  switch (static_cast<KerrVariable>(variable)) {
    case KerrVariable::sigma:
      return length() / (offset() + length());
    case KerrVariable::x:
      return cosine();
    case KerrVariable::r:
      return radius();
    case KerrVariable::r_plus:
      return outer_horizon();
    case KerrVariable::r_minus:
      return spin() * spin() / outer_horizon();
    case KerrVariable::a:
      return spin();
    default:
      return delta();
  }
}

Formula FormulaGraph::translate(const Expression& expression) {
  std::vector<Formula> results;
  const auto translate_node = [&](const Expression::Node& node) {
    if (node.exact) return make_constant(*node.exact);
    if (node.operation == Operation::variable) return translate_variable(node.variable);
    if (node.left < 0) return make_constant(evaluate_constant(node, precision_));
    const Formula f = results[node.left], g = results[node.right < 0 ? node.left : node.right];
    switch (node.operation) {
      case Operation::negate:
        return -1 * f;
      case Operation::add:
        return f + g;
      case Operation::subtract:
        return f - g;
      case Operation::multiply:
        return f * g;
      case Operation::divide:
        return f / g;
      case Operation::power:
        return raise(f, g);
      default:
        return apply(node.operation, f);
    }
  };
  for (const Expression::Node& node : expression.nodes()) results.push_back(translate_node(node));
  return results.back();
}

// The derivative of a node of Kind::function with respect to its operand.
Formula FormulaGraph::differentiate_function(Formula f) {
  const Formula operand{this, nodes_[f.index].left};
  switch (nodes_[f.index].function) {
    case Operation::exp:
      return f;
    case Operation::log:
      return invert(operand);
    case Operation::sin:
      return apply(Operation::cos, operand);
    case Operation::cos:
      return -1 * apply(Operation::sin, operand);
    case Operation::sinh:
      return apply(Operation::cosh, operand);
    case Operation::cosh:
      return apply(Operation::sinh, operand);
    default:
      return 1 + -1 * (f * f);  // tanh
  }
}

Formula FormulaGraph::differentiate(Formula f) {
  const Formula zero = make_constant(0);
  std::vector<Formula> derivatives(f.index + 1, zero);
  for (int index = 0; index <= f.index; ++index) {
    const FormulaNode node = nodes_[index];
    if (!node.has_offset) continue;
    const Formula self{this, index}, left{this, node.left}, right{this, node.right};
    Formula& result = derivatives[index];
    if (node.kind == Kind::offset) {
      result = make_constant(1);
    } else if (node.kind == Kind::add) {
      result = derivatives[node.left] + derivatives[node.right];
    } else if (node.kind == Kind::multiply) {
      result = derivatives[node.left] * right;
      result = result + left * derivatives[node.right];
    } else if (node.kind == Kind::reciprocal) {
      result = -1 * (self * self) * derivatives[node.left];
    } else if (node.kind == Kind::power) {
      result = right * raise(left, -1 + right) * derivatives[node.left];
    } else {
      result = differentiate_function(self) * derivatives[node.left];
    }
  }
  return derivatives.back();
}

std::vector<bool> FormulaGraph::mark_dependencies(const std::vector<Formula>& roots) const {
  std::vector<bool> is_used(nodes_.size());
  for (const Formula root : roots) is_used[root.index] = true;
  for (std::size_t index = nodes_.size(); index-- > 0;) {
    for (const int operand : {nodes_[index].left, nodes_[index].right}) {
      if (is_used[index] && operand >= 0) is_used[operand] = true;
    }
  }
  return is_used;
}

std::vector<Formula> FormulaGraph::expand_terms(Formula f) {
  constexpr std::size_t max_term_count = 64;
  const std::vector<bool> is_used = mark_dependencies({f});
  std::vector<bool> has_function(f.index + 1);
  std::vector<std::vector<Formula>> terms(f.index + 1);
  for (int index = 0; index <= f.index; ++index) {
    const FormulaNode node = nodes_[index];
    terms[index] = {{this, index}};
    if (!is_used[index] || node.left < 0) continue;
    const int right = node.right < 0 ? node.left : node.right;
    has_function[index] =
        node.kind == Kind::function || has_function[node.left] || has_function[right];
    if (!has_function[index]) continue;
    const std::vector<Formula>&first = terms[node.left], &second = terms[right];
    if (node.kind == Kind::add && first.size() + second.size() <= max_term_count) {
      terms[index] = first;
      terms[index].insert(terms[index].end(), second.begin(), second.end());
    } else if (node.kind == Kind::multiply && first.size() * second.size() <= max_term_count) {
      terms[index].clear();
      for (const Formula x : first) {
        for (const Formula y : second) terms[index].push_back(x * y);
      }
    }
  }
  return terms.back();
}

FormulaSet FormulaGraph::extract(const std::vector<Formula>& roots) const {
  const std::vector<bool> is_used = mark_dependencies(roots);
  FormulaSet set{field_, {}, {}, is_used[cosine_]};
  std::vector<int> new_indices(nodes_.size());
  for (std::size_t index = 0; index < nodes_.size(); ++index) {
    if (!is_used[index]) continue;
    new_indices[index] = static_cast<int>(set.nodes.size());
    FormulaNode& node = set.nodes.emplace_back(nodes_[index]);
    for (int* operand : {&node.left, &node.right}) {
      if (*operand >= 0) *operand = new_indices[*operand];
    }
  }
  for (const Formula root : roots) set.roots.push_back(new_indices[root.index]);
  return set;
}

}  // namespace kerrball::projection
