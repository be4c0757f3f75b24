// Numbers, lists and ranges as users type them: "2", "2,3", "2:5", "0:0.9:0.1", "0:0.9:0.1,0.99".
// Order is kept and duplicates are dropped. Errors throw BadInput.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/value.hpp"

namespace kerrball {

inline constexpr long max_list_length = 1000000;
inline constexpr int max_integer = 1000000000;

/// Throws BadInput unless low <= x <= high.
void require_between(const Rational& x, int low, int high);

/// One integer from `low` to `high`.
int parse_integer(std::string_view text, int low = -max_integer, int high = max_integer);
/// The same from a text or a number.
int to_integer(const Value& value, int low = -max_integer, int high = max_integer);

/// These take a text, a number, or a list of either. The step of a range defaults to 1.
std::vector<int> to_integers(const Value& value, int low = -max_integer, int high = max_integer);
/// A range needs its step, and stops at the last value that does not exceed its end.
std::vector<Rational> to_numbers(const Value& value);
/// An item may also be a complex number: "0:1:0.5,0.37-0.056i".
std::vector<ComplexRational> to_complex_numbers(const Value& value);

/// Whether a comma stands between an integer and digits: "0,7", "0,1", "0:0,9:0,1".
bool has_possible_decimal_comma(std::string_view text);

/// Text that the functions above read back, with arithmetic progressions written as ranges.
std::string format_list(const std::vector<int>& values);
/// The result never has a possible decimal comma.
std::string format_list(const std::vector<Rational>& values);
std::string format_complex_list(const std::vector<ComplexRational>& values);

}  // namespace kerrball
