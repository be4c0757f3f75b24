// Calls an Arb function f(result, operands..., precision) on ball values.
#pragma once

#include <algorithm>

namespace kerrball {

template <class Result, auto function>
Result apply_arb(const auto&... operands) {
  Result result(0, std::max({operands.precision()...}));
  function(result.raw(), operands.raw()..., result.precision());
  return result;
}

/// For exact functions, which have no precision parameter.
template <class Result, auto function>
Result apply_arb_exact(const auto& operand, auto... arguments) {
  Result result(0, operand.precision());
  function(result.raw(), operand.raw(), arguments...);
  return result;
}

}  // namespace kerrball
