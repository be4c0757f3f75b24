// The grammar of expressions. The only translation unit that includes Boost.Spirit.
#include <algorithm>
#include <array>
#include <cstdlib>
#include <stdexcept>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <boost/spirit/home/x3/auxiliary/eoi.hpp>
#include <boost/spirit/home/x3/auxiliary/eps.hpp>
#include <boost/spirit/home/x3/char.hpp>
#include <boost/spirit/home/x3/core.hpp>
#include <boost/spirit/home/x3/directive/lexeme.hpp>
#include <boost/spirit/home/x3/directive/raw.hpp>
#include <boost/spirit/home/x3/directive/with.hpp>
#include <boost/spirit/home/x3/nonterminal.hpp>
#include <boost/spirit/home/x3/operator.hpp>

#include "kerrball/analytic/expression.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball {
namespace expression_grammar {

namespace x3 = boost::spirit::x3;
using Operation = Expression::Operation;
using Node = Expression::Node;

constexpr std::array<std::string_view, 8> function_names = {"exp", "log",  "sqrt", "sin",
                                                            "cos", "sinh", "cosh", "tanh"};
/// Rational arithmetic is exact up to this size. Larger values are evaluated in balls.
constexpr long max_exact_bits = 1L << 16;

std::optional<Rational> fold_constants(Operation operation, const Rational& x, const Rational& y) {
  const auto x_bits = static_cast<long>(fmpq_height_bits(x.raw()));
  const auto y_bits = static_cast<long>(fmpq_height_bits(y.raw()));
  if (x_bits + y_bits > max_exact_bits) return std::nullopt;
  if (operation == Operation::negate) return -x;
  if (operation == Operation::add) return x + y;
  if (operation == Operation::subtract) return x - y;
  if (operation == Operation::multiply) return x * y;
  if (operation == Operation::divide && y.sign() != 0) return x / y;
  if (operation != Operation::power || !y.is_integer() || y_bits > 16 || x.sign() == 0)
    return std::nullopt;
  const long exponent = fmpz_get_si(fmpq_numref(y.raw()));
  if (x_bits * std::labs(exponent) > max_exact_bits) return std::nullopt;
  Rational result;
  fmpq_pow_si(result.raw(), x.raw(), exponent);
  return result;
}

/// Receives the semantic actions, in postfix order. The grammar never backtracks over one.
class TreeBuilder {
 public:
  TreeBuilder(std::string_view text, std::span<const std::string_view> variable_names)
      : text_(text), variable_names_(variable_names) {}

  [[noreturn]] void reject(const char* at, std::string_view reason) const {
    const auto position = std::min(text_.find_first_not_of(" \t\r\n", at - text_.data()),  //
                                   text_.size());
    throw BadInput(
        fmt::format("at position {} of the expression {}: {}", position + 1, quote(text_), reason));
  }

  void add_number(std::string_view token) {
    try {
      push_node({.exact = Rational::parse(token)});
    } catch (const BadInput& error) {
      reject(token.data(), error.what());
    }
  }

  void add_name(std::string_view name) {
    const auto found = std::ranges::find(variable_names_, name);
    if (found != variable_names_.end()) {
      const auto index = static_cast<int>(found - variable_names_.begin());
      push_node({.operation = Operation::variable,
                 .variable = index,
                 .variable_mask = VariableMask{1} << index});
    } else if (name == "i" || name == "pi") {
      push_node({.operation = name == "i" ? Operation::imaginary_unit : Operation::pi});
    } else if (std::ranges::find(function_names, name) != function_names.end()) {
      reject(name.data() + name.size(), fmt::format("expected '(' after {}", name));
    } else {
      reject(name.data(), fmt::format("unknown name {}: expected one of {}, i, pi", quote(name),
                                      fmt::join(variable_names_, ", ")));
    }
  }

  void begin_function(std::string_view name) {
    const auto index = std::ranges::find(function_names, name) - function_names.begin();
    if (index == std::ssize(function_names)) {
      reject(name.data(), fmt::format("unknown function {}: expected one of {}, or an operator "
                                      "before '('",
                                      quote(name), fmt::join(function_names, ", ")));
    }
    open_functions_.push_back(static_cast<Operation>(static_cast<int>(Operation::exp) + index));
  }

  void end_function() {
    add_operation(open_functions_.back());
    open_functions_.pop_back();
  }

  void add_operation(Operation operation) {
    Node node{.operation = operation};
    if (operation >= Operation::add) node.right = pop_operand();
    node.left = pop_operand();
    const Node& x = nodes_[node.left];
    const Node& y = nodes_[node.right < 0 ? node.left : node.right];
    node.variable_mask = x.variable_mask | y.variable_mask;
    if (x.exact && y.exact) node.exact = fold_constants(operation, *x.exact, *y.exact);
    push_node(std::move(node));
  }

  void change_depth(const char* at, int step) {
    depth_ += step;
    if (depth_ > Expression::max_depth)
      reject(at, fmt::format("the nesting depth exceeds the limit of {}", Expression::max_depth));
  }

  std::vector<Node> release_nodes() { return std::move(nodes_); }

 private:
  void push_node(Node node) {
    operands_.push_back(static_cast<int>(nodes_.size()));
    nodes_.push_back(std::move(node));
  }

  int pop_operand() {
    const int index = operands_.back();
    operands_.pop_back();
    return index;
  }

  std::string_view text_;
  std::span<const std::string_view> variable_names_;
  std::vector<Node> nodes_;
  std::vector<int> operands_;
  std::vector<Operation> open_functions_;
  int depth_ = -1;  ///< the top level has depth 0
};

TreeBuilder& get_builder(const auto& context) { return *x3::get<TreeBuilder>(context); }

constexpr auto on_token(void (TreeBuilder::*method)(std::string_view)) {
  return [method](auto& context) {
    const auto& range = x3::_attr(context);
    (get_builder(context).*method)({range.begin(), range.end()});
  };
}
constexpr auto emit(Operation operation) {
  return x3::eps[([operation](auto& context) { get_builder(context).add_operation(operation); })];
}
constexpr auto nest(int step) {
  return x3::eps[([step](auto& context) {
    get_builder(context).change_depth(x3::_where(context).begin(), step);
  })];
}
constexpr auto fail(const char* reason) {
  return x3::eps[([reason](auto& context) {
    get_builder(context).reject(x3::_where(context).begin(), reason);
  })];
}

constexpr x3::rule<class SumId> sum = "sum";
constexpr x3::rule<class FactorId> factor = "factor";

const auto space = x3::lit(' ') | '\t' | '\r' | '\n';
const auto digit = x3::char_('0', '9');
const auto letter = x3::char_('a', 'z') | x3::char_('A', 'Z') | '_';
const auto number = x3::raw[x3::lexeme[((+digit >> -('.' >> *digit)) | ('.' >> +digit)) >>
                                       -((x3::lit('e') | 'E') >> -(x3::lit('+') | '-') >> +digit)]];
const auto name = x3::raw[x3::lexeme[letter >> *(letter | digit)]];
const auto brackets = '(' >> sum >> (')' | fail("expected an operator or ')'"));
const auto call = &(name >> '(') >> name[on_token(&TreeBuilder::begin_function)] >> brackets >>
                  x3::eps[([](auto& context) { get_builder(context).end_function(); })];
const auto primary = number[on_token(&TreeBuilder::add_number)] | brackets | call |
                     name[on_token(&TreeBuilder::add_name)] |
                     fail("expected a number, a name or '('");
const auto factor_def = nest(1) >> (('-' >> factor >> emit(Operation::negate)) | ('+' >> factor) |
                                    (primary >> -('^' >> factor >> emit(Operation::power)))) >>
                        nest(-1);
const auto term = factor >> *(('*' >> factor >> emit(Operation::multiply)) |
                              ('/' >> factor >> emit(Operation::divide)));
const auto sum_def = term >> *(('+' >> term >> emit(Operation::add)) |
                               ('-' >> term >> emit(Operation::subtract)));
const auto input = sum >> (x3::eoi | fail("expected one of the operators + - * / ^"));

BOOST_SPIRIT_DEFINE(sum, factor)

}  // namespace expression_grammar

Expression Expression::parse(std::string_view text,
                             std::span<const std::string_view> variable_names) {
  namespace grammar = expression_grammar;
  if (variable_names.size() > 32) {
    throw std::invalid_argument(
        fmt::format("variable_names has {} entries: expected at most 32", variable_names.size()));
  }
  if (text.size() > max_length) {
    throw BadInput(
        fmt::format("the length of the expression, {} characters, exceeds the limit of {}",
                    text.size(), max_length));
  }
  grammar::TreeBuilder builder(text, variable_names);
  // Spirit's character parsers assert that their input is ASCII.
  const auto is_ascii = [](char c) { return static_cast<unsigned char>(c) < 128; };
  if (const auto other = std::ranges::find_if_not(text, is_ascii); other != text.end())
    builder.reject(&*other, "expected an ASCII character");
  if (const std::size_t index = text.find("**"); index != std::string_view::npos)
    builder.reject(text.data() + index + 1, "expected ^ for a power");
  const char* first = text.data();
  // Every failure throws.
  grammar::x3::phrase_parse(first, first + text.size(),
                            grammar::x3::with<grammar::TreeBuilder>(&builder)[grammar::input],
                            grammar::space);
  Expression expression;
  expression.text_ = text;
  expression.nodes_ = builder.release_nodes();
  return expression;
}

}  // namespace kerrball
