// Parsing of enumeration values by name.
#pragma once

#include <initializer_list>

#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball {

/// Returns the alternative whose to_string() equals `text`, ignoring case. Throws BadInput
/// otherwise.
template <class Choice>
Choice parse_choice(std::string_view text, std::initializer_list<Choice> alternatives) {
  std::vector<std::string> names;
  for (const Choice& alternative : alternatives) {
    if (to_lower_case(to_string(alternative)) == to_lower_case(text)) return alternative;
    names.emplace_back(to_string(alternative));
  }
  throw BadInput(quote(text) + " is not one of " + join(names, ", "));
}

}  // namespace kerrball
