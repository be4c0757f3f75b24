// Options of a Kerr mode proof.
#pragma once

#include <optional>
#include <string_view>

#include "kerrball/support/choice.hpp"

namespace kerrball {

enum class Method { leaver, wronskian };

inline std::string_view to_string(Method method) {
  return method == Method::leaver ? "leaver" : "wronskian";
}

inline Method parse_method(std::string_view text) {
  return parse_choice(text, {Method::leaver, Method::wronskian});
}

struct ProofOptions {
  long digits = 30;
  /// By default, the method of lower estimated cost is tried first, then the other.
  std::optional<Method> method = std::nullopt;
};

}  // namespace kerrball
