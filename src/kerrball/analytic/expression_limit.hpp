// One-sided limits of expressions, from the leading orders of their subexpressions. See
// docs/proofs/expressions.md.
#pragma once

#include <span>

#include "kerrball/analytic/expression.hpp"

namespace kerrball {

/// A real function f(t) for which f(t) / t^order tends to a point of `coefficient` as t -> 0+. If
/// `order` is 0, f must be constant.
struct LeadingTerm {
  Real coefficient;
  long order = 0;
};

/// Encloses the limit as t -> 0+. Not finite unless the leading orders prove that it exists.
Complex evaluate_limit(const Expression& expression, std::span<const LeadingTerm> variables,
                       Precision precision);

}  // namespace kerrball
